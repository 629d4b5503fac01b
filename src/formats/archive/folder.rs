//! The files of an archive, as a folder in memory.
//!
//! Each has a path that goes on from the archive's own, such as `chair.zip/textures/oak.png`. No such path is on the
//! disk. It serves for messages, and as the place from which a model looks for its other files.

use super::allowance::Allowance;
use super::zip::Zip;
use crate::error::{Result, fail};
use crate::formats::text::same_name;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// Sites that host models convert their pictures among these formats, and leave the names in the model as they were.
const PICTURE_EXTENSIONS: [&str; 8] = ["png", "jpg", "jpeg", "tga", "tif", "tiff", "bmp", "webp"];
/// No more files than this are compared with a name that is sought, or the time would be quadratic.
const MAX_COMPARED: usize = 1024;

/// One file of the folder.
pub(in crate::formats) struct Member {
    /// Its path within the folder, with slashes between the steps.
    pub name: String,
    /// Its length once it is expanded.
    pub size: u64,
    /// The index of the archive that it is in.
    archive: usize,
    /// Its index among that archive's entries.
    entry: usize,
}

/// The files of an archive, and of any archives in it that have been opened.
pub(in crate::formats) struct Folder {
    /// The path of the outermost archive.
    path: PathBuf,
    archives: Vec<Zip>,
    pub members: Vec<Member>,
    /// The index of each member, by its name as it is written,
    by_exact_name: HashMap<String, usize>,
    /// and by its name in lower case.
    by_name: HashMap<String, usize>,
    /// The indices of the members that have each last step, in lower case.
    by_file_name: HashMap<String, Vec<usize>>,
}

impl Folder {
    /// Lists the files of the archive at `path`, which has these bytes.
    pub fn open(bytes: Vec<u8>, path: &Path, allowance: &Allowance) -> Result<Self> {
        let mut folder = Self {
            path: path.to_owned(),
            archives: Vec::new(),
            members: Vec::new(),
            by_exact_name: HashMap::new(),
            by_name: HashMap::new(),
            by_file_name: HashMap::new(),
        };
        folder.add("", Zip::open(bytes, allowance)?);
        Ok(folder)
    }

    /// Adds the files of a member that is itself an archive, as if it were a folder.
    pub fn open_member(&mut self, name: &str, allowance: &mut Allowance) -> Result<()> {
        let bytes = self.read(name, allowance)?;
        let archive = Zip::open(bytes, allowance).map_err(|error| error.in_file(&self.path_of(name)))?;
        self.add(&format!("{name}/"), archive);
        Ok(())
    }

    /// Adds the entries of an archive, with `prefix` before the name of each.
    fn add(&mut self, prefix: &str, archive: Zip) {
        for (index, entry) in archive.entries.iter().enumerate() {
            let name = format!("{prefix}{}", entry.name);
            let lower_case = name.to_lowercase();
            self.by_file_name.entry(last_step(&lower_case).to_owned()).or_default().push(self.members.len());
            self.by_name.entry(lower_case).or_insert(self.members.len());
            self.by_exact_name.entry(name.clone()).or_insert(self.members.len());
            self.members.push(Member { name, size: entry.size, archive: self.archives.len(), entry: index });
        }
        self.archives.push(archive);
    }

    /// The path by which a member is known outside the folder.
    pub fn path_of(&self, name: &str) -> PathBuf {
        self.path.join(name.trim_start_matches('/'))
    }

    /// The name of the member that has such a path.
    pub fn name_of(&self, path: &Path) -> String {
        let within = path.strip_prefix(&self.path).unwrap_or(path);
        within.to_string_lossy().replace('\\', "/")
    }

    /// The member that has a name, or failing that has it in other letter case. The name may start with a slash.
    fn member(&self, name: &str) -> Option<&Member> {
        let name = name.trim_start_matches('/');
        let index = self.by_exact_name.get(name).or_else(|| self.by_name.get(&name.to_lowercase()))?;
        Some(&self.members[*index])
    }

    pub fn has(&self, name: &str) -> bool {
        self.member(name).is_some()
    }

    /// Expands the member that has a name.
    pub fn read(&self, name: &str, allowance: &mut Allowance) -> Result<Vec<u8>> {
        let mut expand = || {
            let Some(member) = self.member(name) else {
                fail!("the archive has no such file");
            };
            let archive = &self.archives[member.archive];
            archive.expand(&archive.entries[member.entry], allowance)
        };
        expand().map_err(|error| error.in_file(&self.path_of(name)))
    }

    /// The name of the member that the member `owner` most likely means by the path `written`. Whatever that path says,
    /// the answer is in this folder.
    pub fn locate(&self, owner: &str, written: &str) -> Option<&str> {
        // Follow the path from the owner's folder.
        let mut steps: Vec<&str> = owner.split('/').collect();
        steps.pop();
        for step in written.split(['/', '\\']) {
            match step {
                "" | "." => {}
                ".." => _ = steps.pop(),
                _ => steps.push(step),
            }
        }
        let wanted = steps.join("/").to_lowercase();
        if let Some(member) = self.member(&wanted) {
            return Some(&member.name);
        }

        // Otherwise take a file of that name from anywhere: the one whose path ends most like the one that is wanted,
        // and of those the one that is nearest to the owner.
        let owner = owner.to_lowercase();
        let likeness = |member: &&Member| {
            let name = member.name.to_lowercase();
            let same_at_end = name.rsplit('/').zip(wanted.rsplit('/')).skip(1).take_while(|(a, b)| a == b).count();
            let same_at_start = name.split('/').zip(owner.split('/')).take_while(|(a, b)| a == b).count();
            Reverse([same_at_end, same_at_start])
        };
        let best = self.namesakes(last_step(&wanted), last_step(written)).into_iter().min_by_key(likeness)?;
        Some(&best.name)
    }

    /// The members whose last step is a name, which is given in lower case and as it is written. Failing those, it is
    /// the ones that have it in another encoding, or with the extension of another format of picture.
    fn namesakes(&self, lower_case: &str, written: &str) -> Vec<&Member> {
        let called = |name: &str| {
            let indices = self.by_file_name.get(name).into_iter().flatten().take(MAX_COMPARED);
            indices.map(|&index| &self.members[index]).collect::<Vec<_>>()
        };
        let mut found = called(lower_case);
        if found.is_empty() && !written.is_ascii() {
            let compared = self.members.iter().take(MAX_COMPARED);
            found.extend(compared.filter(|member| same_name(last_step(&member.name), written)));
        }
        if found.is_empty()
            && let Some((stem, extension)) = lower_case.rsplit_once('.')
            && PICTURE_EXTENSIONS.contains(&extension)
        {
            for other in PICTURE_EXTENSIONS {
                found.extend(called(&format!("{stem}.{other}")));
                found.extend(called(&format!("{lower_case}.{other}")));
            }
        }
        found
    }
}

/// What follows the last separator of a path.
fn last_step(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or_default()
}
