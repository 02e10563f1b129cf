//! `mlcc difftest`: runs programs in every back end and compares what they do.

mod backend;
mod code;
mod generate;
mod peer;
mod shrink;
mod verdict;

use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use crate::report::{cause, write_stdout};
use backend::{Backend, Settings, Trial};
use code::Code;
use verdict::{Summary, Verdict};

/// Compare the interpreter, -O0, the optimiser and a stressed collector on the same programs
#[derive(clap::Args)]
pub struct Args {
    /// Programs to run; each reads the `.in` file beside it, if there is one
    #[arg(value_name = "FILE.ml", required_unless_present = "random", conflicts_with = "random")]
    files: Vec<PathBuf>,
    /// Generate this many programs instead
    #[arg(long, value_name = "N")]
    random: Option<u32>,
    /// The seed of the first generated program; each of the others has the next
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Compare with another compiler too, found in PATH
    #[arg(long, value_name = "COMPILER", value_parser = ["ocamlopt"])]
    against: Option<String>,
    /// The time limit of each run; a build has six times as long
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = parse_seconds)]
    timeout: Duration,
    /// How many generated programs share an executable
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..))]
    batch: u32,
    /// Stop generating after this many failures
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u64).range(1..))]
    max_failures: u64,
    /// Where to save the generated programs that fail
    #[arg(long, value_name = "DIR", default_value = ".")]
    save: PathBuf,
    /// Print the generated programs, and run nothing
    #[arg(long, requires = "random")]
    print: bool,
    /// How many programs to test at once [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    jobs: Option<usize>,
    /// Build with this specialisation budget
    #[arg(long, value_name = "N")]
    budget: Option<usize>,
    /// Allow recursive types
    #[arg(long)]
    rectypes: bool,
}

fn parse_seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().filter(|seconds| (0.001..1e9).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or_else(|| "expected a positive number of seconds".to_owned())
}

#[derive(Default)]
struct Tally {
    agreed: u64,
    differed: u64,
    timed_out: u64,
    failed: u64,
}

impl Tally {
    fn failures(&self) -> u64 {
        self.differed + self.timed_out + self.failed
    }
}

struct Campaign<'a> {
    args: &'a Args,
    settings: Settings,
    backends: Vec<Backend>,
    progress: ProgressBar,
    tally: Mutex<Tally>,
}

/// Tells whether every program agreed.
pub fn run(args: &Args) -> io::Result<bool> {
    let count = args.random.map_or(args.files.len() as u64, u64::from);
    if args.print {
        let source = generate::source(&batch(args.seed, 0..count));
        return print(&source).map(|()| true);
    }
    for file in &args.files {
        file.metadata().map_err(|error| {
            io::Error::other(format!("cannot read `{}`: {}", file.display(), cause(&error)))
        })?;
    }
    let mut backends =
        vec![Backend::Interpreter, Backend::Unoptimised, Backend::Optimised, Backend::Stressed];
    backends.extend(args.against.as_ref().map(|_| Backend::Ocamlopt));
    let build_flags = args.budget.iter().map(|budget| format!("--budget={budget}")).collect();
    let settings = Settings {
        mlcc: std::env::current_exe()?,
        limit: args.timeout,
        rectypes: args.rectypes,
        build_flags,
        interrupted: Arc::default(),
    };
    // So that the runs are stopped, and their folders removed.
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        signal_hook::flag::register(signal, settings.interrupted.clone())?;
    }
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} programs, {eta} left")
        .map_err(io::Error::other)?;
    let progress = ProgressBar::new(count).with_style(style);
    let campaign = Campaign { args, settings, backends, progress, tally: Mutex::default() };
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(args.jobs.unwrap_or(0))
        .build()
        .map_err(io::Error::other)?;
    let outcome = pool.install(|| match args.random {
        None => args.files.iter().par_bridge().try_for_each(|file| campaign.test_file(file)),
        Some(_) => (0..count).step_by(args.batch as usize).par_bridge().try_for_each(|start| {
            campaign.test_generated(start..count.min(start + u64::from(args.batch))).map(drop)
        }),
    });
    campaign.progress.finish_and_clear();
    outcome?;
    let tally = campaign.tally();
    let Tally { agreed, differed, timed_out, failed } = *tally;
    let skipped = count - agreed - tally.failures();
    let skipped = if skipped > 0 { format!(", {skipped} not run") } else { String::new() };
    print(&format!(
        "{agreed} agreed, {differed} differed, {timed_out} timed out, {failed} failed everywhere{skipped}\n"
    ))?;
    Ok(agreed == count)
}

fn print(text: &str) -> io::Result<()> {
    write_stdout(text.as_bytes()).map_err(|error| io::Error::other(error.message.clone()))
}

fn batch(seed: u64, numbers: Range<u64>) -> Code {
    Code::joined(numbers.map(|number| generate::program(seed.wrapping_add(number)).optional()).collect(), "")
}

impl Campaign<'_> {
    fn tally(&self) -> std::sync::MutexGuard<'_, Tally> {
        self.tally.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
    }

    fn record(&self, summary: Summary, programs: u64) {
        let mut tally = self.tally();
        *match summary {
            Summary::Agreed => &mut tally.agreed,
            Summary::Differed => &mut tally.differed,
            Summary::TimedOut => &mut tally.timed_out,
            Summary::Failed => &mut tally.failed,
        } += programs;
        self.progress.inc(programs);
    }

    fn report(&self, name: &str, verdict: &Verdict, footer: &str) -> io::Result<()> {
        let headline = match verdict.summary() {
            Summary::Agreed => "failed once, then agreed",
            Summary::Differed => "differs",
            Summary::TimedOut => "timed out",
            Summary::Failed => "failed everywhere",
        };
        self.progress.suspend(|| print(&format!("{name}: {headline}\n{verdict}{footer}")))
    }

    fn test_file(&self, file: &Path) -> io::Result<()> {
        let verdict = Verdict::of(&mut Trial::of_file(&self.settings, file)?, &self.backends)?;
        self.record(verdict.summary(), 1);
        if verdict.summary() != Summary::Agreed {
            self.report(&file.display().to_string(), &verdict, "")?;
        }
        Ok(())
    }

    fn judge(&self, program: &Code) -> io::Result<Verdict> {
        Verdict::of(&mut Trial::of_text(&self.settings, &generate::source(program))?, &self.backends)
    }

    /// Tests programs as one executable, and by halves if that fails. Tells whether they all agreed.
    fn test_generated(&self, numbers: Range<u64>) -> io::Result<bool> {
        if self.tally().failures() >= self.args.max_failures {
            return Ok(false);
        }
        let (count, program) = (numbers.end - numbers.start, batch(self.args.seed, numbers.clone()));
        let verdict = self.judge(&program)?;
        let summary = verdict.summary();
        if summary != Summary::Agreed && count > 1 {
            let middle = numbers.start + count / 2;
            let halves =
                [self.test_generated(numbers.start..middle)?, self.test_generated(middle..numbers.end)?];
            // A time-out may be only the sum of the parts, but a difference needs an explanation.
            if halves != [true, true] || summary == Summary::TimedOut {
                return Ok(halves == [true, true]);
            }
            self.tally().agreed -= 1;
            self.progress.dec(1);
            self.record(summary, 1);
        } else {
            self.record(summary, count);
        }
        if summary != Summary::Agreed {
            self.save_failure(self.args.seed.wrapping_add(numbers.start), count, program, &verdict)?;
        }
        Ok(summary == Summary::Agreed)
    }

    fn save_failure(&self, seed: u64, count: u64, mut program: Code, verdict: &Verdict) -> io::Result<()> {
        let mut shrunk_verdict = None;
        if verdict.summary() != Summary::TimedOut {
            program = shrink::shrink(program, |candidate| {
                let trial = Trial::of_text(&self.settings, &generate::source(candidate));
                trial.and_then(|mut trial| verdict.recurs_in(&mut trial)).unwrap_or(false)
            });
            shrunk_verdict = Some(self.judge(&program)?);
        }
        let path = self.args.save.join(format!("difftest_{seed}.ml"));
        let against = self.args.against.iter().map(|compiler| format!(" --against {compiler}"));
        let flags: String =
            against.chain(self.settings.build_flags.iter().map(|flag| format!(" {flag}"))).collect();
        let command = format!("mlcc difftest{flags} {}", path.display());
        let origin = format!("mlcc difftest{flags} --random {count} --batch {count} --seed {seed}");
        let text =
            format!("(* Repeat with: {command}\n   Found by:    {origin} *)\n{}", generate::source(&program));
        std::fs::create_dir_all(&self.args.save)
            .and_then(|()| std::fs::write(&path, text))
            .map_err(|error| io::Error::other(format!("cannot write {}: {error}", path.display())))?;
        let footer = format!("  repeat with: {command}\n");
        self.report(&format!("seed {seed}"), shrunk_verdict.as_ref().unwrap_or(verdict), &footer)
    }
}
