//! The options of a case, written as the command's flags.

use naur_generator::Options;

pub fn options(flags: &[impl AsRef<str>]) -> Options {
    let mut options = Options::default();
    let mut flags = flags.iter().map(AsRef::as_ref);
    while let Some(flag) = flags.next() {
        let mut value = || flags.next().expect(flag);
        match flag {
            "--engine" => options.engine = value().parse().unwrap(),
            "--ignore-case" => options.ignore_case = true,
            "--require" => options.require = Some(value().parse().unwrap()),
            "--resolve" => options.resolve = value().parse().unwrap(),
            "--skip" => options.skip.push(value().to_owned()),
            "--token" => options.token.push(value().to_owned()),
            _ => panic!("no case had the flag {flag} so far"),
        }
    }
    options
}
