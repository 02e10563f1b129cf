//! How the compiler's time grows with its input.

use std::path::Path;
use std::process::Command;

use crate::building::copies;
use crate::inputs::{self, Large};
use crate::process::{Sample, attempt, command, measure, times};
use crate::{Bench, Result};

const HEADER: &str = "| Source | Time | Ten times the source | Ratio |\n|---|--:|--:|--:|";

fn tenfold(bench: &Bench, name: &str, sources: [String; 2], run: impl Fn(&Path) -> Command) -> Result<()> {
    let (small, large) = (bench.folder(&sources[0])?, bench.folder(&sources[1])?);
    let [small, large] = times(bench.runs.min(3), [run(&small), run(&large)])?;
    println!("| {name} | {small:.3} s | {large:.3} s | {:.1}× |", large / small);
    Ok(())
}

pub fn building(bench: &Bench) -> Result<()> {
    println!("\n## Scaling of mlcc build\n\n{HEADER}");
    tenfold(bench, "10,000 lines", [copies(bench, 10_000)?, copies(bench, 100_000)?], |folder| {
        bench.our_build(folder)
    })
}

pub fn inference(bench: &Bench) -> Result<()> {
    println!("\n## Scaling of mlcc check\n\n{HEADER}");
    let check = |folder: &Path| bench.mlcc(folder, &["check", "-w", "-a", "main.ml"]);
    tenfold(bench, "10,000 lines", [copies(bench, 10_000)?, copies(bench, 100_000)?], check)?;
    tenfold(bench, "4,000 nested polymorphic lets", [4_000, 40_000].map(inputs::polymorphic_lets), check)
}

/// Builds under `ulimit -v` of 8 GB, and gives up after two minutes of processor time.
fn confined_build(bench: &Bench, folder: &Path) -> Result<Sample> {
    let script = r#"ulimit -v 8000000 && ulimit -t 120 && exec "$0" build -w -a main.ml -o ours"#;
    attempt(command("sh", folder, &["-c", script]).arg(&bench.mlcc))
}

fn build_and_run(bench: &Bench, input: &Large, size: usize) -> Result<Sample> {
    let (source, expected) = (input.make)(size);
    let folder = bench.folder(&source)?;
    let build = confined_build(bench, &folder)?;
    if build.code != Some(0) {
        return Err(format!(
            "the build failed after {:.0} s: {}",
            build.seconds,
            build.stderr.lines().next().unwrap_or("killed")
        )
        .into());
    }
    let right = measure(&mut command(folder.join("ours"), &folder, &[]))?.stdout == expected.as_bytes();
    if right { Ok(build) } else { Err("the program printed the wrong output".into()) }
}

/// Builds the large inputs called `chosen`, or all of them and those past the limits.
pub fn large_inputs(bench: &Bench, chosen: &[String]) -> Result<()> {
    println!("\n## Large inputs, under ulimit -v of 8 GB\n");
    println!("| Input | Size | Build time | Memory | At half the size |\n|---|--:|--:|--:|--:|");
    let mut failures = Vec::new();
    for input in
        inputs::LARGE.iter().filter(|input| chosen.is_empty() || chosen.iter().any(|name| name == input.name))
    {
        let Large { name, size, .. } = *input;
        match build_and_run(bench, input, size / 2)
            .and_then(|half| Ok((half, build_and_run(bench, input, size)?)))
        {
            Ok((half, full)) => println!(
                "| {name} | {size} | {:.2} s | {:.0} MB | {:.2} s |",
                full.seconds, full.megabytes, half.seconds
            ),
            Err(error) => failures.push(format!("{name}: {error}")),
        }
    }
    for (name, source) in if chosen.is_empty() { inputs::past_the_limits() } else { Vec::new() } {
        let build = confined_build(bench, &bench.folder(&source)?)?;
        if build.code == Some(1) && build.stderr.contains("main.ml:") {
            println!("| {name} | refused | {:.2} s | {:.0} MB | |", build.seconds, build.megabytes);
        } else {
            failures.push(format!("{name}: no located error after {:.0} s", build.seconds));
        }
    }
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n").into()) }
}
