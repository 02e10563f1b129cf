//! `mlcc manual`: one page, with a section for each subcommand.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::CommandFactory;
use clap_mangen::Man;

use crate::options::Language;
use crate::pipeline::Pipeline;
use crate::report::Failed;

const ENVIRONMENT: &str = "\
.SH ENVIRONMENT
.TP
.B CC
The C compiler that links, in place of cc.
.TP
.B NO_COLOR
Turns colour off.
.TP
.B MLCC_GC
Set to stress, makes a compiled program collect very often.
.TP
.B OCAMLRUNPARAM
Set to b, makes a program built with \\-g print the backtrace of an uncaught exception.
.SH \"EXIT STATUS\"
0 on success, 1 for an error in the program or its files, 2 for a wrong command line.
run and interp give the program's own status.
";

pub fn run() -> Result<ExitCode, Failed> {
    let pipeline = Pipeline::new(&Language::default());
    pipeline.print(&page().map_err(|error| pipeline.fail(error))?).map(|()| ExitCode::SUCCESS)
}

fn page() -> io::Result<Vec<u8>> {
    let mut command = super::Cli::command().disable_help_subcommand(true);
    command.build();
    let (mut page, top) = (Vec::new(), Man::new(command.clone()));
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    for subcommand in command.get_subcommands() {
        writeln!(
            page,
            ".SH \"mlcc {}\"\n{}.",
            subcommand.get_name(),
            subcommand.get_about().unwrap_or_default()
        )?;
        let (mut section, man) = (Vec::new(), Man::new(subcommand.clone()));
        man.render_synopsis_section(&mut section)?;
        man.render_options_section(&mut section)?;
        page.extend(String::from_utf8_lossy(&section).replace(".SH ", ".SS ").bytes());
    }
    page.extend(ENVIRONMENT.bytes());
    Ok(page)
}
