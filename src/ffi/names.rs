//! The names that files use for enum values, as C strings.

use libc::c_char;
use std::sync::LazyLock;

use super::activity::ThrongActivityKind;
use super::agent::ThrongAgentState;
use super::agent_def::ThrongPersonality;
use super::event::split;
use super::status::guard;
use super::values::Enum;
use super::world::ThrongSimdLevel;
use crate::{ActivityKind, AgentState, AttractorId, EventKind, LinkId, Personality, RegionId, SimdLevel};

/// Zero-ended copies of the core's names, by number. Not on the heap, where they would outlive an unloaded library.
struct NameTable([[u8; 32]; 64]);

impl NameTable {
    fn new(names: impl IntoIterator<Item = (usize, &'static str)>) -> Self {
        let mut rows = [[0; 32]; 64];
        for (number, name) in names {
            rows[number][..31][..name.len()].copy_from_slice(name.as_bytes());
        }
        Self(rows)
    }

    fn of_enum<C: Enum + Into<Core>, Core>(name: fn(Core) -> &'static str) -> Self {
        Self::new(C::ALL.iter().map(|&value| name(value.into())).enumerate())
    }
}

fn look_up(table: &'static LazyLock<NameTable>, number: u32) -> *const c_char {
    let mut name = c"unknown".as_ptr();
    guard(|| {
        if let Some(row) = table.0.get(number as usize).filter(|row| row[0] != 0) {
            name = row.as_ptr().cast();
        }
        Ok(())
    });
    name
}

/// The name of a `ThrongAgentState`, such as `off_mesh`, or `unknown`. The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn throng_agent_state_name(state: u32) -> *const c_char {
    static NAMES: LazyLock<NameTable> = LazyLock::new(|| NameTable::of_enum::<ThrongAgentState, _>(AgentState::name));
    look_up(&NAMES, state)
}

/// The name of a `ThrongActivityKind`, such as `meeting_need`, or `unknown`. The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn throng_activity_kind_name(kind: u32) -> *const c_char {
    static NAMES: LazyLock<NameTable> =
        LazyLock::new(|| NameTable::of_enum::<ThrongActivityKind, _>(ActivityKind::name));
    look_up(&NAMES, kind)
}

/// The name of a `ThrongEventKind`, such as `visit_started`, or `unknown`. The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn throng_event_kind_name(kind: u32) -> *const c_char {
    static NAMES: LazyLock<NameTable> = LazyLock::new(|| {
        let (attractor, link) = (AttractorId::from_bits(0), LinkId::from_bits(0));
        let kinds = [
            EventKind::Spawned,
            EventKind::Arrived,
            EventKind::Left,
            EventKind::VisitStarted(attractor),
            EventKind::VisitEnded(attractor),
            EventKind::Partial,
            EventKind::Blocked,
            EventKind::Unreachable,
            EventKind::LinkStarted(link),
            EventKind::LinkEnded(link),
            EventKind::NeedStarted(RegionId::from_bits(0)),
            EventKind::NeedEnded(RegionId::from_bits(0)),
        ];
        NameTable::new(kinds.map(|kind| (split(kind).0 as usize, kind.name())))
    });
    look_up(&NAMES, kind)
}

/// The name of a `ThrongPersonality`, such as `shy`, or `unknown`. The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn throng_personality_name(personality: u32) -> *const c_char {
    static NAMES: LazyLock<NameTable> = LazyLock::new(|| NameTable::of_enum::<ThrongPersonality, _>(Personality::name));
    look_up(&NAMES, personality)
}

/// The name of a `ThrongSimdLevel`, such as `avx2`, or `unknown`. The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn throng_simd_level_name(level: u32) -> *const c_char {
    static NAMES: LazyLock<NameTable> = LazyLock::new(|| NameTable::of_enum::<ThrongSimdLevel, _>(SimdLevel::name));
    look_up(&NAMES, level)
}
