//! Saves a whole world as bytes, and restores it. `docs/snapshots.md` describes the format.
//!
//! The [`records`] hold all that a host could miss, under names that last. A world is always built from them. The
//! [`working`] state is then laid over it if this very source wrote it; otherwise agents find their routes afresh.

mod building;
mod recording;
mod records;
mod working;

use serde::Serialize;

use super::{World, WorldDef};
use crate::error::{Error, Result};
use crate::navigation::Ground;
use crate::patches::Background;
use crate::stored::{Encoded, Format, Record, decode_unnamed, encode, encode_unnamed};
use records::WorldRecord;
use working::Working;

const FORMAT: Format = Format { noun: "the snapshot", magic: "THRONGSN", version: 2 };
/// Only the very same simulation code gives the same bits, so no other has a use for its working state. `build.rs`
/// hashes that code.
const SOURCE: &str = concat!(env!("THRONG_SOURCE_HASH"), "\0");

type Tag = [u8; 4];
const GROUND: Tag = *b"GRND";
const WORLD: Tag = *b"WRLD";
const PATCHES: Tag = *b"PTCH";
const SCENE: Tag = *b"SCEN";
const WORKING: Tag = *b"WORK";

/// How a restored world goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Continuation {
    /// Bit for bit as the saved one does.
    Exact,
    /// With everything in it, but agents find their routes again, so it soon differs in detail. This is so when
    /// a library built from other source code saved it.
    Rebuilt,
}

/// A snapshot whose header is in order, by sections.
pub(crate) struct Snapshot<'a>(Vec<(Tag, Encoded<'a>)>);

impl<'a> Snapshot<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let body = FORMAT.read(bytes)?;
        let mut rest = body.bytes;
        let mut sections = Self(Vec::new());
        while !rest.is_empty() {
            let section = rest.split_first_chunk().and_then(|(tag, rest)| {
                let (length, rest) = rest.split_first_chunk()?;
                Some((*tag, rest.split_at_checked(u64::from_le_bytes(*length).try_into().ok()?)?))
            });
            let (tag, (content, later)) = section.ok_or_else(|| FORMAT.error("ends within a section"))?;
            if ![GROUND, WORLD, PATCHES, SCENE, WORKING].contains(&tag) || sections.find(tag).is_some() {
                return Err(FORMAT.error(format_args!("has an unknown or second section {}", tag.escape_ascii())));
            }
            sections.0.push((tag, Encoded { bytes: content, ..body }));
            rest = later;
        }
        Ok(sections)
    }

    fn find(&self, tag: Tag) -> Option<Encoded<'a>> {
        self.0.iter().find(|(other, _)| *other == tag).map(|(_, content)| *content)
    }

    fn record<T: Record>(&self, tag: Tag) -> Result<T> {
        self.find(tag).ok_or_else(|| FORMAT.error(format_args!("has no section {}", tag.escape_ascii())))?.decode()
    }

    /// What [`World::save_with`] was given.
    pub fn scene<T: Record>(&self) -> Result<Option<T>> {
        self.find(SCENE).map(Encoded::decode).transpose()
    }

    /// For a fault that the checksum did not catch.
    pub fn senseless(error: Error) -> Error {
        FORMAT.error(format_args!("makes no sense: {error}"))
    }

    /// The world in it. It runs on the threads and the instruction set of `old`, or else of `def`.
    pub fn world(&self, def: &WorldDef, old: Option<&World>) -> Result<(World, Continuation)> {
        let record: WorldRecord = self.record(WORLD)?;
        let known = old.map(World::ground);
        let bare =
            Ground::from_source(self.record(GROUND)?, known).map_err(|error| Self::senseless(error.at("ground")))?;
        let def = old.map_or(def.clone(), |old| WorldDef { threads: 1, ..old.def });
        let mut world = World::new(&def, bare.clone())?;
        if let Some(old) = old {
            world.workers = old.workers.clone();
            world.def.threads = old.def.threads;
        }
        let working = self.find(WORKING).and_then(|content| content.bytes.strip_prefix(SOURCE.as_bytes()));
        let working = working.and_then(decode_unnamed::<Working>);
        let offset = record.patch_time_offset;
        let mut cuts = world.load(bare.clone(), record).map_err(Self::senseless)?;
        let mut continuation = Continuation::Rebuilt;
        if let Some(working) = working {
            match world.adopt(working) {
                Some(()) => continuation = Continuation::Exact,
                None => cuts = world.load(bare, self.record(WORLD)?).map_err(Self::senseless)?,
            }
        }
        if continuation == Continuation::Rebuilt {
            world.resume(cuts).map_err(Self::senseless)?;
        }
        let patches = self.find(PATCHES).map(|content| content.bytes);
        world.background = Background::from_record(world.ground(), offset, patches).map_err(Self::senseless)?;
        Ok((world, continuation))
    }
}

fn section(bytes: &mut Vec<u8>, tag: Tag, write: impl FnOnce(&mut Vec<u8>)) {
    bytes.extend(tag.into_iter().chain([0; 8]));
    let start = bytes.len();
    write(bytes);
    let length = (bytes.len() - start) as u64;
    bytes[start - 8..start].copy_from_slice(&length.to_le_bytes());
}

impl World {
    /// A snapshot of the whole world, ground included. It fails only while [a bake](Self::begin_bake) is under way.
    pub fn save(&self) -> Result<Vec<u8>> {
        self.save_with(None::<&()>)
    }

    pub(crate) fn save_with(&self, scene: Option<&impl Serialize>) -> Result<Vec<u8>> {
        if self.background.is_baking() {
            return Err(Error::invalid(
                "a bake of patches is under way, but must be finished or cleared before saving",
            ));
        }
        Ok(FORMAT.seal(|bytes| {
            section(bytes, GROUND, |bytes| encode(self.ground().source(), bytes));
            section(bytes, WORLD, |bytes| encode(&self.record(), bytes));
            if let Some(patches) = self.patches() {
                section(bytes, PATCHES, |bytes| bytes.extend(patches.to_bytes()));
            }
            if let Some(scene) = scene {
                section(bytes, SCENE, |bytes| encode(scene, bytes));
            }
            section(bytes, WORKING, |bytes| {
                bytes.extend(SOURCE.as_bytes());
                encode_unnamed(&self.working(), bytes);
            });
        }))
    }

    /// Becomes the world in a snapshot, whatever its ground, and keeps only its threads and instruction set. A
    /// snapshot that is cut short, damaged or of a newer format is refused.
    pub fn restore(&mut self, snapshot: &[u8]) -> Result<Continuation> {
        let continuation;
        (*self, continuation) = Snapshot::open(snapshot)?.world(&self.def, Some(self))?;
        Ok(continuation)
    }

    /// Makes the world in a snapshot. `def` gives the threads and the instruction set; the rest was saved.
    pub fn from_snapshot(snapshot: &[u8], def: &WorldDef) -> Result<(Self, Continuation)> {
        Snapshot::open(snapshot)?.world(def, None)
    }
}
