//! People's choices make sense together: in scenes that each stand for a way of looking foolish.

mod companions;
mod facing;
mod lines;
mod needs;
mod seats;
#[path = "../support/stage.rs"]
mod stage;
#[path = "../support/mod.rs"]
mod support;
mod visits;
mod watching;
