//! Influence maps (Krontiris, Bekris and Kapadia): attractors, the desires that draw people to them, and what each
//! is worth to somebody who has a deadline.

mod attractors;
mod defs;
mod desires;
pub(super) mod equations;
mod influence_map;
mod placement;
mod repellers;
mod saved;
mod travel;

pub use attractors::Attendance;
pub(crate) use attractors::{Attractors, Visit};
pub use defs::{AttractorDef, Desire, ScheduleDef};
pub(crate) use desires::{DESTINATION_DESIRE, Desires, MEMORY, Visitor};
pub(super) use influence_map::{InfluenceMap, Outlook, Prospect, Survey};
pub(super) use placement::{Site, Stand, company_offset, company_reach};
pub(crate) use saved::{AttractorRecord, ScheduleRecord};
pub(super) use saved::{VisitRecord, WantRecord, WorkingAttractors, WorkingSurvey};
