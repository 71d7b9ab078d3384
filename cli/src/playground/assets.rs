//! The files of the page, which are built into the command.

/// The media type and the text of the file at this path of a URL.
pub(super) fn find(path: &str) -> Option<(&'static str, &'static str)> {
    const SCRIPT: &str = "text/javascript";
    Some(match path {
        "/" => ("text/html", include_str!("page/index.html")),
        "/style.css" => ("text/css", include_str!("page/style.css")),
        "/blocks.js" => (SCRIPT, include_str!("page/blocks.js")),
        "/documents.js" => (SCRIPT, include_str!("page/documents.js")),
        "/dom.js" => (SCRIPT, include_str!("page/dom.js")),
        "/drafts.js" => (SCRIPT, include_str!("page/drafts.js")),
        "/editor.js" => (SCRIPT, include_str!("page/editor.js")),
        "/main.js" => (SCRIPT, include_str!("page/main.js")),
        "/outline.js" => (SCRIPT, include_str!("page/outline.js")),
        "/server.js" => (SCRIPT, include_str!("page/server.js")),
        "/stepper.js" => (SCRIPT, include_str!("page/stepper.js")),
        "/tabs.js" => (SCRIPT, include_str!("page/tabs.js")),
        _ => return None,
    })
}
