//! A quick slice.
