//! One region's ground, and points on it.

use glam::{Vec2, Vec3};
use rand::RngExt;

use super::{RegionDef, Reservation, Spots};
use crate::error::{Error, MAX_COORDINATE, Result, check_range};
use crate::geometry::{Facing, Polygon, clip, convex_hull, far_along, orientation};
use crate::heights::ON_SURFACE;
use crate::navigation::{Area, Ground, Place};
use crate::random::Random;

/// Draws before the search for a random point gives up.
const DRAWS: usize = 32;

pub(crate) struct Region {
    pub(super) def: RegionDef,
    pub(super) outline: Polygon,
    /// The lowest and highest ground in it.
    heights: [f32; 2],
    /// The ground within the outline's convex hull.
    pub(super) pieces: Vec<GroundPiece>,
    pub(super) spots: Spots,
}

pub(super) struct GroundPiece {
    pub corners: [Vec3; 3],
    island: u32,
    /// Of this piece and all before it.
    area_so_far: f64,
}

impl Region {
    pub(super) fn new(def: &RegionDef, ground: &Ground) -> Result<Self> {
        let outline = Polygon::new("polygon", &def.polygon)?;
        check_range("height", def.height, -MAX_COORDINATE, MAX_COORDINATE)?;
        check_range("cost", def.cost, 0.1, 1000.0)?;
        def.check_spots(&outline)?;
        let hull = convex_hull(outline.corners());
        let (mut pieces, mut area_so_far, mut heights) = (Vec::new(), 0.0, [f32::MAX, f32::MIN]);
        ground.visit_faces(outline.bounds(), |face| {
            let part = clip(&hull, &face.outline());
            for pair in part.get(1..).unwrap_or_default().windows(2) {
                let (area, corners) = (orientation(part[0], pair[0], pair[1]) / 2.0, [part[0], pair[0], pair[1]]);
                let center = face.nearest(corners.into_iter().sum::<Vec2>() / 3.0);
                if area > 1e-7 && (ground.height_at(center.truncate(), def.height) - center.z).abs() < 0.05 {
                    area_so_far += area;
                    let corners = corners.map(|corner| face.nearest(corner));
                    heights = corners.iter().fold(heights, |[low, high], at| [low.min(at.z), high.max(at.z)]);
                    pieces.push(GroundPiece { corners, island: face.island, area_so_far });
                }
            }
        });
        if pieces.is_empty() {
            let (low, high) = outline.bounds();
            return Err(Error::invalid(format!("polygon spans {low} to {high}, but must cover some ground")));
        }
        Ok(Self { def: def.clone(), outline, heights, pieces, spots: Spots::default() })
    }

    #[inline]
    pub fn holds(&self, place: Place) -> bool {
        let [lowest, highest] = self.heights;
        self.outline.contains(place.point) && (lowest - ON_SURFACE..=highest + ON_SURFACE).contains(&place.height)
    }

    /// A point just inside the part of the outline that is nearest to `from`.
    pub fn threshold(&self, from: Vec2) -> Vec2 {
        let nearest = self.outline.nearest(from);
        let (low, high) = self.outline.bounds();
        let ways_in = [(nearest - from).normalize_or_zero(), (low.midpoint(high) - nearest).normalize_or_zero()];
        let tries = [0.3, 0.05].into_iter().flat_map(|depth| ways_in.map(|way| nearest + way * depth));
        tries.into_iter().find(|&point| self.outline.contains(point)).unwrap_or(nearest)
    }

    pub(super) fn as_area(&self) -> Option<Area> {
        (self.def.cost != 1.0).then(|| Area {
            outline: self.outline.clone(),
            heights: self.heights,
            cost: self.def.cost,
        })
    }

    pub fn def(&self) -> &RegionDef {
        &self.def
    }

    /// The point that the holder of a reservation faces, if the host has said.
    pub fn given_focus(&self, reservation: &Reservation) -> Option<Vec2> {
        let heading = reservation.seat.and_then(|seat| self.def.seat_headings.get(seat));
        heading.map_or(self.def.facing, |&heading| Facing::Along(heading)).focus(reservation.position.truncate())
    }

    /// The point that it faces otherwise: across its row towards the open floor, or else the middle.
    pub fn natural_focus(&self, reservation: &Reservation) -> Vec2 {
        let ((low, high), here) = (self.bounds(), reservation.position.truncate());
        let Some(row) = reservation.seat.and_then(|_| self.spots.row_at(here)) else { return low.midpoint(high) };
        let seats = self.spots.seats().iter().map(|seat| seat.position.truncate() - here);
        let open = low.midpoint(high) - here - seats.sum::<Vec2>() / self.spots.seats().len() as f32;
        // The slant settles it where the seats fill the region evenly.
        far_along(here, row.perp() * row.perp().dot(open + Vec2::new(0.01, 0.03)).signum())
    }

    pub fn bounds(&self) -> (Vec2, Vec2) {
        self.outline.bounds()
    }

    pub fn spots(&self) -> &Spots {
        &self.spots
    }

    /// The point that a body at `from` walks to: the nearest if it `leaves` there, else any that it can reach.
    pub fn point_for(&self, ground: &Ground, random: &mut Random, from: Place, radius: f32, leaves: bool) -> Vec3 {
        let (_, island) = ground.nearest_on(None, from.position());
        if leaves {
            let wanted = self.threshold(from.point).extend(self.def.height.clamp(self.heights[0], self.heights[1]));
            let (place, its_island) = ground.nearest_on(None, wanted);
            let (place, fits) = ground.clear_of_walls(place, ground.clearance(radius));
            if fits && its_island == island && self.holds(place) && ground.mesh.is_open(place.triangle) {
                return place.position();
            }
        }
        let anywhere = self.pieces[0].corners.into_iter().sum::<Vec3>() / 3.0;
        let mut draw = |island| self.draw_point(ground, random, radius, island);
        draw(Some(island)).or_else(|| draw(None)).unwrap_or(anywhere)
    }

    /// An evenly random point of its ground where a body of `radius` clears the walls.
    pub fn random_point(&self, ground: &Ground, random: &mut Random, radius: f32) -> Option<Vec3> {
        self.draw_point(ground, random, radius, None)
    }

    fn draw_point(&self, ground: &Ground, random: &mut Random, radius: f32, island: Option<u32>) -> Option<Vec3> {
        (0..DRAWS).find_map(|_| {
            let area = random.random::<f64>() * self.pieces.last()?.area_so_far;
            let piece = self.pieces.get(self.pieces.partition_point(|piece| piece.area_so_far < area))?;
            let ([a, b, c], [u, v]) = (piece.corners, random.random::<[f32; 2]>());
            let point = if u + v <= 1.0 {
                a + (b - a) * u + (c - a) * v
            } else {
                a + (b - a) * (1.0 - u) + (c - a) * (1.0 - v)
            };
            if !self.outline.contains(point.truncate()) || island.is_some_and(|island| island != piece.island) {
                return None;
            }
            let (place, _) = ground.nearest_on(None, point);
            let clear = ground.mesh.is_open(place.triangle)
                && ground.clear_of_walls(place, ground.clearance(radius)).0.point == place.point;
            clear.then_some(place.position())
        })
    }
}
