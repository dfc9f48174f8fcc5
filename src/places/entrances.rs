//! Finds where people go into a place, which must stay free.

use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use crate::geometry::nearest_on_segment;
use crate::navigation::{Ground, Place};

/// In metres: the steps in which a way is followed, and the widest gap that counts as a door.
const STRIDE: f32 = 0.25;
const WIDEST_DOOR: f32 = 4.5;
/// A room's door lies from this many metres before the edge of its region to so many beyond.
const DOOR_RANGE: [f32; 2] = [-0.75, 4.0];
/// Gaps that differ by less than this, in metres, are parts of one passage.
const ALIKE: f32 = 0.15;
/// What is kept free before a door, and to either side of it, in metres.
const APRON: [f32; 2] = [2.5, 0.5];
/// The longest way out of a place that is followed, in strides.
const MOST_STRIDES: usize = 2000;

/// Where a place ends, on the way out of it.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Entrance {
    pub middle: Vec3,
    /// A unit vector.
    pub outward: Vec2,
    /// Of its door, in metres; 0 if it has none.
    pub half_width: f32,
    /// What the first in line looks at.
    pub focus: Vec3,
}

impl Entrance {
    /// `way` leads from the middle of a place outwards, and is not empty. Only a room, which `is_inside` tells, has a
    /// door.
    pub fn find(ground: &Ground, way: &[Vec3], is_inside: &dyn Fn(Place) -> bool, is_room: bool) -> Self {
        let mut place = ground.nearest_on(None, way[0]).0;
        let mut open = Self { middle: way[0], outward: Vec2::X, half_width: 0.0, focus: way[0] };
        let (mut door, mut beyond) = (None::<Self>, 0.0);
        for point in strides(way).take(MOST_STRIDES) {
            // A route touches corners, where a straight walk may go either side.
            let next = ground.clear_of_walls(ground.nearest_on(None, point).0, ground.clearance(0.25)).0;
            let onward = (next.point - place.point).normalize_or(open.outward);
            ground.mesh.trace(place.triangle, place.point, next.point, |edge| {
                let (width, (a, b)) = (ground.mesh.edge(edge).width + 2.0 * ground.inset(), ground.mesh.ends(edge));
                let is_passable = ground.mesh.edge(edge).width >= 0.0;
                if is_passable && width < door.map_or(WIDEST_DOOR, |door| 2.0 * door.half_width + ALIKE) {
                    let (middle, outward) = (a.midpoint(b).extend(next.height), -(b - a).perp().normalize_or(onward));
                    // A gap further in is only furniture.
                    let past = middle.truncate() - outward * DOOR_RANGE[0];
                    if !is_inside(ground.raycast(ground.nearest_on(None, middle).0, past).0) {
                        door = Some(Self { middle, outward, half_width: width / 2.0, focus: middle });
                    }
                }
                is_passable
            });
            place = next;
            if beyond == 0.0 {
                (open.middle, open.outward) = (place.position(), onward);
            }
            beyond += if beyond > 0.0 || !is_inside(place) { STRIDE } else { 0.0 };
            if beyond > DOOR_RANGE[1] {
                break;
            }
        }
        match door.filter(|_| is_room) {
            Some(door) => door,
            None if is_room => open,
            None => Self { middle: way[0], ..open },
        }
    }

    /// Whether a body at a point would be in the way of those who use the door.
    pub fn is_blocked_by(&self, point: Vec2, radius: f32) -> bool {
        let (middle, [before, beside]) = (self.middle.truncate(), APRON);
        let nearest = nearest_on_segment(middle, middle + self.outward * (before - self.half_width).max(0.1), point);
        self.half_width > 0.0 && nearest.distance(point) < self.half_width + beside + radius
    }
}

/// Points along a way, about a stride apart.
fn strides(way: &[Vec3]) -> impl Iterator<Item = Vec3> + '_ {
    way.windows(2).flat_map(|leg| {
        let count = (leg[0].distance(leg[1]) / STRIDE).ceil() as u32;
        (1..=count).map(move |step| leg[0].lerp(leg[1], step as f32 / count as f32))
    })
}
