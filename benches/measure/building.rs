//! How long a build takes, and how large its result is.

use std::fs;

use crate::process::{command, measure, times};
use crate::{Bench, Result, peer};

const ONE_LINE: &str = "let () = Printf.printf \"%s %d\\n\" \"hello\" 42\n";

/// At least `lines` lines of the benchmark programs, each copy in its own module.
pub fn copies(bench: &Bench, lines: usize) -> Result<String> {
    let programs =
        bench.program_names()?.iter().map(|name| bench.program(name)).collect::<Result<Vec<_>>>()?;
    let (mut source, mut written) = (String::new(), 0);
    for (index, program) in programs.iter().cycle().enumerate() {
        if written >= lines {
            break;
        }
        source += &format!("module Copy{index} = struct\n{program}\nend\n");
        written += program.lines().count() + 3;
    }
    Ok(source)
}

pub fn time(bench: &Bench) -> Result<()> {
    println!("\n## Build time, beside {}: medians of {} alternating runs\n", peer()?, bench.runs);
    println!("| Source | mlcc | ocamlopt -O3 | Ratio |\n|---|--:|--:|--:|");
    for (name, source) in
        [("One line with Printf", ONE_LINE.to_owned()), ("10,000 lines", copies(bench, 10_000)?)]
    {
        let folder = bench.folder(&source)?;
        let [ours, theirs] = times(bench.runs, [bench.our_build(&folder), bench.their_build(&folder)])?;
        println!("| {name} | {ours:.3} s | {theirs:.3} s | {:.2}× |", ours / theirs);
    }
    Ok(())
}

pub fn size(bench: &Bench) -> Result<()> {
    println!("\n## Size of the one-line program, stripped, beside {}\n", peer()?);
    let folder = bench.folder(ONE_LINE)?;
    println!("| Compiler | Size |\n|---|--:|");
    for (name, mut build, file) in
        [("mlcc", bench.our_build(&folder), "ours"), ("ocamlopt -O3", bench.their_build(&folder), "theirs")]
    {
        measure(&mut build)?;
        measure(&mut command("strip", &folder, &[file]))?;
        println!("| {name} | {:.0} KB |", fs::metadata(folder.join(file))?.len() as f64 / 1000.0);
    }
    Ok(())
}
