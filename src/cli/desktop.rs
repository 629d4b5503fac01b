//! The manual page, and what a Linux desktop needs to know of us.

use super::{Outcome, print};
use crate::error::{Error, Result, printable};
use crate::formats::files::write_atomically;
use std::path::Path;

/// One page, with a section for each command.
pub(super) fn manual(mut command: clap::Command) -> Result<String> {
    command.build();
    let (mut page, whole) = (Vec::new(), clap_mangen::Man::new(command.clone()));
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    whole.render_options_section(&mut page)?;
    for command in command.get_subcommands().filter(|command| command.get_name() != "help") {
        let (mut section, part) = (Vec::new(), clap_mangen::Man::new(command.clone()));
        part.render_description_section(&mut section)?;
        part.render_options_section(&mut section)?;
        let heading = format!(".SH \"RASTERLAB {}\"", command.get_name().to_uppercase());
        page.extend(
            String::from_utf8_lossy(&section).replace(".SH ", ".SS ").replacen(".SS DESCRIPTION", &heading, 1).bytes(),
        );
    }
    whole.render_extra_section(&mut page)?;
    Ok(String::from_utf8_lossy(&page).replace(".SH EXTRA\nExamples:\n", ".SH EXAMPLES\n.nf\n"))
}

const FILES: [(&str, &str); 3] = [
    ("applications/rasterlab.desktop", include_str!("../../assets/desktop/rasterlab.desktop")),
    ("thumbnailers/rasterlab.thumbnailer", include_str!("../../assets/desktop/rasterlab.thumbnailer")),
    ("mime/packages/rasterlab.xml", include_str!("../../assets/desktop/rasterlab.xml")),
];

pub(super) fn write_files(folder: &Path) -> Outcome {
    for (path, text) in FILES.map(|(name, text)| (folder.join(name), text)) {
        std::fs::create_dir_all(path.parent().unwrap_or(folder)).map_err(|error| Error::new(error).in_file(folder))?;
        write_atomically(&path, |output| Ok(output.write_all(text.as_bytes())?))?;
        print(printable(&path.to_string_lossy()))?;
    }
    Ok(())
}
