//! Groups: who belongs to them and leads them, and how they walk, each within its Voronoi cell and round the others
//! as one body.

mod cell_queries;
mod cells;
mod company;
mod def;
mod encounters;
mod formation;
mod membership;
mod muster;
mod ranges;
mod saved;
#[cfg(test)]
mod tests;
mod walking;

pub use cell_queries::GroupCell;
pub use def::GroupDef;
pub(super) use membership::{Bonds, Course, Group};
pub(crate) use membership::{Groups, MAX_MEMBERSHIPS};
pub(super) use muster::Walkers;
pub(crate) use saved::GroupRecord;
pub(super) use saved::WorkingGroups;
pub(crate) use walking::Formations;

use company::{Company, Member};
use encounters::{Lookout, Party};
