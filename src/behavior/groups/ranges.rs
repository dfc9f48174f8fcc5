//! Checks that a company's numbers are in range.

use super::encounters::Response;
use super::{Company, Member};
use crate::stored::{FAR, up_to, within};

impl Company {
    /// Whether it can be stepped.
    pub fn is_sound(&self) -> bool {
        let Self {
            ref members,
            spacing,
            patience,
            site,
            radius,
            centre,
            heading,
            pace,
            extent,
            ideal_extent,
            remaining,
            files: _,
            response,
            eased,
            yielded,
            waited,
            least_gap,
            left_behind: _,
        } = *self;
        let is_sound = |Response { turn, speed }| within(0.99, [turn]) && within(1e3, [speed]);
        members.iter().all(Member::is_sound)
            && within(FAR, [site.x, site.y, centre.x, centre.y])
            && within(2.0, heading.to_array())
            && up_to(4.0 * FAR, [spacing, radius, extent, ideal_extent])
            && up_to(f32::MAX, [patience, pace, remaining, waited, least_gap])
            && yielded.is_finite()
            && is_sound(response)
            && is_sound(eased)
    }
}

impl Member {
    fn is_sound(&self) -> bool {
        // The index is looked up again before each use.
        let Self {
            key: _,
            index: _,
            position,
            direction,
            top_speed,
            radius,
            remaining,
            wall,
            sees_site: _,
            in_narrows: _,
            hurries: _,
            guides: _,
            slot,
            lead,
            aim,
            turn,
            speed_limit,
        } = *self;
        within(4.0 * FAR, [position.x, position.y, slot.x, slot.y, aim.x, aim.y, lead])
            && within(2.0, [direction, wall, turn].into_iter().flat_map(|unit| unit.to_array()))
            && up_to(1e3, [top_speed, radius])
            && up_to(1e9, [remaining])
            && speed_limit >= 0.0
    }
}
