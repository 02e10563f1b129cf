//! The time and peak memory of compiled programs.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::process::{Sample, alternate, command, measure};
use crate::{Bench, Result, chart, peer};

/// Measures the programs called `chosen`, or all of them.
pub fn run(bench: &Bench, chosen: &[String]) -> Result<()> {
    println!("\n## Speed, beside {}: medians of {} alternating runs\n", peer()?, bench.runs);
    println!("| Program | mlcc | ocamlopt -O3 | Speed | mlcc memory | ocamlopt memory | Memory |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    let (mut speeds, mut memories, mut failures) = (Vec::new(), Vec::new(), Vec::new());
    for name in if chosen.is_empty() { bench.program_names()? } else { chosen.to_vec() } {
        let [ours, theirs] = match compare(bench, &name) {
            Ok(samples) => samples,
            Err(error) => {
                println!("| {name} | failed | | | | | |");
                failures.push(format!("{name}: {error}"));
                continue;
            }
        };
        let (speed, memory) = (theirs.seconds / ours.seconds, ours.megabytes / theirs.megabytes);
        println!(
            "| {name} | {:.3} s | {:.3} s | {speed:.2}× | {:.0} MB | {:.0} MB | {memory:.2}× |",
            ours.seconds, theirs.seconds, ours.megabytes, theirs.megabytes
        );
        speeds.push((name, speed));
        memories.push(memory);
    }
    if !failures.is_empty() {
        return Err(failures.join("\n").into());
    }
    let mean = geometric_mean(&speeds.iter().map(|speed| speed.1).collect::<Vec<_>>());
    println!("| **Geometric mean** | | | **{mean:.2}×** | | | **{:.2}×** |", geometric_mean(&memories));
    let path = env::var_os("MLCC_BENCH_CHART")
        .map_or(Path::new(env!("CARGO_TARGET_TMPDIR")).join("speed.svg"), PathBuf::from);
    fs::write(&path, chart::draw(speeds, mean))?;
    println!("\nThe chart is in {}", path.display());
    Ok(())
}

fn compare(bench: &Bench, name: &str) -> Result<[Sample; 2]> {
    let folder = bench.folder(&bench.program(name)?)?;
    let expected = fs::read(bench.programs.join(format!("{name}.out")))?;
    measure(&mut bench.our_build(&folder))?;
    measure(&mut bench.their_build(&folder))?;
    alternate(
        bench.runs,
        ["ours", "theirs"].map(|side| command(folder.join(side), &folder, &[])),
        |command, sample| {
            if sample.stdout == expected {
                Ok(())
            } else {
                Err(format!("{command:?} printed the wrong output").into())
            }
        },
    )
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
