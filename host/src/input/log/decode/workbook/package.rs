//! The zip archive that holds the parts of an xlsx, xlsb or ods workbook.

use std::{
    collections::HashMap,
    io::{self, BufRead, BufReader, Cursor, Read},
    sync::Arc,
};

use zip::ZipArchive;

use super::{
    refusal::Refusal,
    xml::{Xml, attribute},
};
use crate::input::log::limits;

/// Links from one part to others. A workbook has one for each sheet and a few more.
const MOST_LINKS: usize = 100_000;

pub(super) struct Package {
    pub(super) bytes: Arc<[u8]>,
    archive: ZipArchive<Cursor<Arc<[u8]>>>,
    /// The index of each part, by the [`key`] of its path.
    parts: HashMap<String, usize>,
}

/// The format, with the path of the part that lists the sheets.
pub(super) enum Kind {
    Xlsx(String),
    Xlsb(String),
    Ods,
}

/// A relationship of one part to another.
pub(super) struct Link {
    /// Such as `worksheet` or `styles`.
    pub(super) kind: String,
    pub(super) path: String,
}

impl Package {
    /// Refuses an archive that unpacks to too much, whatever sizes it declares.
    pub(super) fn open(bytes: Vec<u8>) -> Result<Self, Refusal> {
        let bytes = Arc::<[u8]>::from(bytes);
        let mut archive = ZipArchive::new(Cursor::new(bytes.clone()))?;
        let most = limits::UNPACKED_RATIO * (bytes.len() as u64).max(1 << 16);
        let most = most.min(limits::UNPACKED_BYTES);
        let too_large = || Refusal::TooLarge(format!("{} MiB once unpacked", most >> 20));
        if archive.decompressed_size() > Some(most.into()) {
            return Err(too_large());
        }
        let (mut parts, mut total) = (HashMap::new(), 0);
        for index in 0..archive.len() {
            if archive.by_index_raw(index)?.encrypted() {
                return Err(Refusal::Password);
            }
            let part = archive.by_index(index)?;
            parts.insert(key(&String::from_utf8_lossy(part.name_raw())), index);
            total += io::copy(&mut part.take(most - total + 1), &mut io::sink())?;
            if total > most {
                return Err(too_large());
            }
        }
        Ok(Self {
            bytes,
            archive,
            parts,
        })
    }

    pub(super) fn kind(&mut self) -> Result<Kind, Refusal> {
        let mut links = self.links("")?.into_values();
        let main = links.find(|link| link.kind == "officeDocument");
        match main.map(|link| link.path) {
            Some(path) if path.ends_with(".bin") => Ok(Kind::Xlsb(path)),
            Some(path) => Ok(Kind::Xlsx(path)),
            None if self.has("content.xml") || self.has("encrypted-package") => Ok(Kind::Ods),
            None => Err(Refusal::NoWorkbook("a zip archive and not a workbook")),
        }
    }

    pub(super) fn has(&self, path: &str) -> bool {
        self.parts.contains_key(&key(path))
    }

    pub(super) fn part(&mut self, path: &str) -> Result<impl BufRead + use<'_>, Refusal> {
        let index = self.parts.get(&key(path));
        let index = index.ok_or_else(|| Refusal::damaged(format!("{path} is missing")))?;
        Ok(BufReader::new(self.archive.by_index(*index)?))
    }

    /// The links of the part at `path`, by their ids. An empty path stands for the package.
    pub(super) fn links(&mut self, path: &str) -> Result<HashMap<String, Link>, Refusal> {
        let (folder, name) = path.split_at(path.rfind('/').map_or(0, |at| at + 1));
        let list = format!("{folder}_rels/{name}.rels");
        let mut links = HashMap::new();
        if !self.has(&list) {
            return Ok(links);
        }
        Xml::new(self.part(&list)?).for_each_element(|name, element| {
            if links.len() == MOST_LINKS || folder.len() > 1_000 {
                return Err(Refusal::damaged("its list of parts is too long"));
            }
            if name == "Relationship" {
                let (kind, target) = (attribute(element, "Type")?, attribute(element, "Target")?);
                let link = Link {
                    kind: kind.rsplit('/').next().unwrap_or_default().to_owned(),
                    path: key(&match target.strip_prefix('/') {
                        Some(from_the_top) => from_the_top.to_owned(),
                        None => format!("{folder}{target}"),
                    }),
                };
                links.insert(attribute(element, "Id")?.into_owned(), link);
            }
            Ok(())
        })?;
        Ok(links)
    }
}

/// Adds the part of the next sheet. Sheets that shared one could be made to take hours to read.
pub(super) fn add_sheet_part(parts: &mut Vec<String>, path: &str) -> Result<(), Refusal> {
    if parts.iter().any(|other| other == path) {
        return Err(Refusal::damaged("two sheets have the same cells"));
    }
    parts.push(path.to_owned());
    Ok(())
}

/// One spelling for a path. Programs differ in case, in slashes and in steps such as `..`.
fn key(path: &str) -> String {
    let mut steps = Vec::new();
    for step in path.split(['/', '\\']).take(100) {
        match step {
            "" | "." => {}
            ".." => _ = steps.pop(),
            _ => steps.push(step),
        }
    }
    steps.join("/").to_ascii_lowercase()
}
