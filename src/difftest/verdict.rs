//! Compares the outcomes of one program, and words the differences.

use std::fmt;
use std::io;
use std::mem::discriminant;

use super::backend::{Backend, MAX_OUTPUT, Outcome, Trial};

/// How many lines of a compiler's message are shown.
const MESSAGE_LINES: usize = 12;

/// The outcome of a program in each back end.
pub struct Verdict(Vec<(Backend, Outcome)>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Summary {
    Agreed,
    /// Those that finished agree, but not all did.
    TimedOut,
    /// No back end runs it to an exit.
    Failed,
    Differed,
}

/// The start of a compiler's complaint, without the names and numbers that shrinking changes.
fn gist(message: &str) -> String {
    let line = message.lines().find(|line| line.to_lowercase().starts_with("error")).unwrap_or_default();
    line.chars().filter(char::is_ascii_alphabetic).take(30).collect()
}

fn fails_alike(a: &Outcome, b: &Outcome) -> bool {
    match (a, b) {
        (Outcome::NotBuilt(a), Outcome::NotBuilt(b)) => gist(a) == gist(b),
        _ => discriminant(a) == discriminant(b),
    }
}

impl Verdict {
    pub fn of(trial: &mut Trial, backends: &[Backend]) -> io::Result<Verdict> {
        backends
            .iter()
            .map(|&backend| Ok((backend, trial.run(backend)?)))
            .collect::<io::Result<_>>()
            .map(Verdict)
    }

    /// The first back end that finished, and the first that disagrees with it.
    fn witnesses(&self) -> Option<[&(Backend, Outcome); 2]> {
        let mut finished = self.0.iter().filter(|(_, outcome)| !matches!(outcome, Outcome::TimedOut { .. }));
        let reference = finished.next()?;
        let differs = |outcome: &Outcome| match (outcome, &reference.1) {
            (Outcome::NotBuilt(_), Outcome::NotBuilt(_)) => false,
            (outcome, reference) => outcome != reference,
        };
        Some([reference, finished.find(|(_, outcome)| differs(outcome))?])
    }

    pub fn summary(&self) -> Summary {
        if self.witnesses().is_some() {
            Summary::Differed
        } else if self.0.iter().any(|(_, outcome)| matches!(outcome, Outcome::TimedOut { .. })) {
            Summary::TimedOut
        } else if self.0.iter().all(|(_, outcome)| matches!(outcome, Outcome::Exited { .. })) {
            Summary::Agreed
        } else {
            Summary::Failed
        }
    }

    /// Whether another program goes wrong in the same way, tried on the fewest back ends that can tell.
    pub fn recurs_in(&self, trial: &mut Trial) -> io::Result<bool> {
        let Some([(reference, expected), (suspect, found)]) = self.witnesses() else {
            return Ok(fails_alike(&self.0[0].1, &trial.run(self.0[0].0)?));
        };
        let first = trial.run(*reference)?;
        if !fails_alike(expected, &first) {
            return Ok(false);
        }
        let second = trial.run(*suspect)?;
        Ok(fails_alike(found, &second) && first != second)
    }

    /// The index of the first line on which the outputs differ.
    fn first_difference(&self) -> Option<usize> {
        let outputs = self.0.iter().filter_map(|(_, outcome)| match outcome {
            Outcome::Exited { output, .. } => Some(output),
            _ => None,
        });
        let outputs: Vec<_> = outputs.collect();
        let first = outputs.first()?;
        let common = |other: &&Vec<u8>| first.iter().zip(other.iter()).take_while(|(a, b)| a == b).count();
        let offset = outputs.iter().filter(|other| *other != first).map(common).min()?;
        Some(first[..offset].iter().filter(|&&byte| byte == b'\n').count())
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let line = self.first_difference();
        let mut last_message = None;
        for (backend, outcome) in &self.0 {
            write!(f, "  {backend:<15} ")?;
            match outcome {
                Outcome::TimedOut { flooded: false } => writeln!(f, "timed out")?,
                Outcome::TimedOut { flooded: true } => {
                    writeln!(f, "stopped after printing {} MiB", MAX_OUTPUT >> 20)?
                }
                Outcome::Killed { signal } => writeln!(f, "killed by signal {signal}")?,
                Outcome::NotBuilt(message) => {
                    writeln!(f, "did not compile")?;
                    if last_message.replace(message) != Some(message) {
                        message
                            .lines()
                            .take(MESSAGE_LINES)
                            .try_for_each(|line| writeln!(f, "    {line:.200}"))?;
                    }
                }
                Outcome::Exited { output, code, exception } => {
                    write!(f, "exit {code}")?;
                    exception.iter().try_for_each(|exception| write!(f, "; {exception}"))?;
                    match line.map(|line| (line + 1, output.split_inclusive(|&byte| byte == b'\n').nth(line)))
                    {
                        Some((number, Some(text))) => {
                            writeln!(f, "; line {number}: {:.200}", text.escape_ascii().to_string())?;
                        }
                        Some((number, None)) => writeln!(f, "; no line {number}")?,
                        None => writeln!(f)?,
                    }
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn exited(output: &str, code: i32) -> Outcome {
        Outcome::Exited { output: output.into(), code, exception: None }
    }

    fn verdict(first: Outcome, second: Outcome) -> Verdict {
        Verdict(vec![(Backend::Interpreter, first), (Backend::Optimised, second)])
    }

    #[test]
    fn only_equal_exits_agree() {
        assert!(verdict(exited("a", 3), exited("a", 3)).summary() == Summary::Agreed);
        assert!(verdict(exited("a", 0), exited("a", 3)).summary() == Summary::Differed);
        assert!(verdict(exited("a", 0), Outcome::Killed { signal: 11 }).summary() == Summary::Differed);
        let endless = Outcome::TimedOut { flooded: false };
        assert!(verdict(endless.clone(), endless).summary() == Summary::TimedOut);
        assert!(
            verdict(Outcome::NotBuilt("a".into()), Outcome::NotBuilt("b".into())).summary()
                == Summary::Failed
        );
    }

    #[test]
    fn the_first_line_that_differs_is_shown() {
        let shown = verdict(exited("a\nb\nc\n", 0), exited("a\nx\n", 0)).to_string();
        assert_eq!(shown, "  interpreter     exit 0; line 2: b\\n\n  optimised       exit 0; line 2: x\\n\n");
    }
}
