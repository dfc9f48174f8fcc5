//! The C API. include/throng.h is generated from these files, so their doc comments are written for C readers.
//!
//! Every export runs inside [`status::guard`] or [`world::with_world`], and checks all of its pointers, outputs
//! included, before it changes anything.
//!
//! # Safety
//!
//! Every unsafe function here has one contract: a pointer that is neither null nor misaligned points at as many
//! live values as its count or size says, and a string ends in a zero byte.
#![allow(unsafe_code)]

mod activity;
mod agent;
mod agent_def;
mod attractor;
mod buffers;
mod character;
mod control;
mod cost;
mod cvt;
mod event;
mod facing;
mod float_mode;
mod ground;
mod group;
mod influence;
mod layout;
mod link;
mod listing;
mod names;
mod obstacle;
mod overlap;
mod patches;
mod patches_def;
mod personality;
mod pointers;
mod query;
mod region;
mod scene;
mod snapshot;
mod spawner;
mod spot;
mod status;
mod storage;
mod validation;
mod values;
mod world;

/// The version of this header. It rises whenever a release adds a function, a field or a constant.
pub const THRONG_ABI_VERSION: u32 = 4;

/// The library's `THRONG_ABI_VERSION`. A host can use any library whose version is at least its header's.
#[unsafe(no_mangle)]
pub extern "C" fn throng_abi_version() -> u32 {
    THRONG_ABI_VERSION
}
