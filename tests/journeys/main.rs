//! Everybody gets there: in generated situations, and in scenes that each stand for a way of not getting there.

mod generated;
mod goals;
mod hindrances;
mod last_resort;
mod meetings;
#[path = "../support/stage.rs"]
mod stage;
#[path = "../support/mod.rs"]
mod support;
mod trial;
