//! What a shell needs to know of us: completions, and the manual page.

use crate::error::Result;
use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

/// The script that lets a shell complete a program's arguments.
pub(super) fn completions(mut program: Command, shell: Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut program, "rasterlab", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}

/// One manual page for a whole program, with a section for each of its commands.
///
/// It is written in roff, where `.SH` starts a section, `.SS` starts a subsection, and `.nf` keeps lines as they are.
pub(super) fn manual(mut program: Command) -> Result<String> {
    // Start with the sections of the program itself.
    program.build();
    let whole = Man::new(program.clone());
    let mut page = Vec::new();
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    whole.render_options_section(&mut page)?;

    // Add a section for each command but `help`, which clap makes up.
    for command in program.get_subcommands().filter(|command| command.get_name() != "help") {
        page.extend(manual_section(command)?.bytes());
    }

    // End with the examples, under a heading of their own. They are laid out in columns already.
    whole.render_extra_section(&mut page)?;
    Ok(String::from_utf8_lossy(&page).replace(".SH EXTRA\nExamples:\n", ".SH EXAMPLES\n.nf\n"))
}

/// What would be a command's own page, with its sections made into subsections under the command's name.
fn manual_section(command: &Command) -> Result<String> {
    let own_page = Man::new(command.clone());
    let mut section = Vec::new();
    own_page.render_description_section(&mut section)?;
    own_page.render_options_section(&mut section)?;

    let heading = format!(".SH \"RASTERLAB {}\"", command.get_name().to_uppercase());
    let demoted = String::from_utf8_lossy(&section).replace(".SH ", ".SS ");
    Ok(demoted.replacen(".SS DESCRIPTION", &heading, 1))
}
