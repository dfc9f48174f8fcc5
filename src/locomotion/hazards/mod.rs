//! Things that do not make way, so that agents must. Each bends preferred velocities or adds limits to them.

mod background;
mod lines;
mod obstacles;
mod repellers;

pub(crate) use lines::LINE_FORESIGHT;
pub(crate) use repellers::REPELLER_FORESIGHT;
