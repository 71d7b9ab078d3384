//! Where the real files are.

use std::path::{Path, PathBuf};

pub const NO_CORPUS: &str = "NAUR_CORPUS does not name the corpus";

pub fn of_corpus(path: &str) -> Result<Vec<String>, String> {
    let corpus = option_env!("NAUR_CORPUS").ok_or(NO_CORPUS)?;
    Ok(vec![read(&Path::new(corpus).join(path))?])
}

/// The `Cargo.toml` of each package from a registry that this crate needs on this machine.
#[cfg(corpus)]
pub fn manifests() -> Result<Vec<String>, String> {
    let output = std::process::Command::new(env!("CARGO"))
        .args(["metadata", "--format-version", "1", "--filter-platform", "host-tuple", "--offline"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .map_err(|cause| format!("cannot run `cargo metadata`: {cause}"))?;
    let metadata: serde_json::Value = serde_json::from_slice(&output.stdout).map_err(|_| {
        format!("`cargo metadata` failed: {}", String::from_utf8_lossy(&output.stderr))
    })?;
    let packages = metadata["packages"].as_array().into_iter().flatten();
    let published = packages.filter(|package| !package["source"].is_null());
    let paths = published.filter_map(|package| package["manifest_path"].as_str());
    paths.map(|path| read(Path::new(path))).collect()
}

/// The Lua files that Debian's packages install, or those under `NAUR_LUA`.
pub fn lua() -> Result<Vec<String>, String> {
    let folder = std::env::var("NAUR_LUA").unwrap_or_else(|_| "/usr/share/lua".to_owned());
    let mut paths = Vec::new();
    list(Path::new(&folder), &mut paths)
        .map_err(|cause| format!("cannot list {folder}: {cause}"))?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "lua"));
    paths.sort();
    // A file that is not UTF-8 is left out.
    Ok(paths.iter().filter_map(|path| read(path).ok()).collect())
}

/// Links are passed over, because Debian links each file into the folders of several versions.
fn list(folder: &Path, paths: &mut Vec<PathBuf>) -> std::io::Result<()> {
    for entry in folder.read_dir()? {
        let entry = entry?;
        let kind = entry.file_type()?;
        if kind.is_dir() {
            list(&entry.path(), paths)?;
        } else if kind.is_file() {
            paths.push(entry.path());
        }
    }
    Ok(())
}

fn read(path: &Path) -> Result<String, String> {
    std::fs::read_to_string(path)
        .map_err(|cause| format!("cannot read {}: {cause}", path.display()))
}
