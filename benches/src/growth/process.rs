//! Measuring in a process of its own.

use std::process::{Command, Stdio};

/// Runs this program again, and gives the line that it prints.
pub fn output(arguments: &[&str]) -> Result<String, String> {
    let run = std::env::current_exe().and_then(|program| {
        Command::new(program).args(arguments).stderr(Stdio::inherit()).output()
    });
    match run {
        Ok(run) if run.status.success() => Ok(String::from_utf8_lossy(&run.stdout).trim().into()),
        Ok(run) => Err(format!("{arguments:?} could not be measured: {}", run.status)),
        Err(cause) => Err(format!("{arguments:?} could not be run: {cause}")),
    }
}

/// The result of some work, and the megabytes that it adds at its peak.
pub fn with_peak<T>(work: impl FnOnce() -> T) -> Result<(T, f64), String> {
    std::fs::write("/proc/self/clear_refs", "5")
        .map_err(|cause| format!("cannot reset the peak of memory: {cause}"))?;
    let before = peak_kilobytes()?;
    let result = work();
    Ok((result, (peak_kilobytes()? - before) / 1e3))
}

fn peak_kilobytes() -> Result<f64, String> {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.trim().trim_end_matches(" kB").parse().ok());
    peak.ok_or_else(|| "this system does not tell the peak of memory".to_owned())
}
