//! From the ground file's own coordinates to the world's.

use glam::{DVec2, DVec3, Vec2, Vec3};

use super::Loader;
use crate::error::{Error, MAX_COORDINATE, Result};
use crate::geometry::Facing;
use crate::scene::fields::Field;
use crate::scene::formats::document::Data;

/// `[x, y]` or `[x, y, height]`, as written.
pub fn written_point(field: &Field) -> Result<(DVec2, Option<f64>)> {
    match &field.one_or_list()[..] {
        [x, y, rest @ ..] if rest.len() < 2 => {
            Ok((DVec2::new(x.precise()?, y.precise()?), rest.first().map(Field::precise).transpose()?))
        }
        _ => Err(field.expected("a point, [x, y] or [x, y, height]")),
    }
}

/// A velocity or an offset, to which the origin does not apply.
pub fn vector(field: &Field) -> Result<Vec2> {
    match &field.one_or_list()[..] {
        [x, y] => Ok(Vec2::new(x.number()?, y.number()?)),
        _ => Err(field.expected("[x, y]")),
    }
}

impl Loader {
    /// A point without a height is on the lowest floor there.
    pub fn point(&self, field: &Field) -> Result<Vec3> {
        let (point, height) = self.relative_point(field)?;
        Ok(point.extend(height.unwrap_or_else(|| self.scene.world.ground().lowest_height(point))))
    }

    /// An outline, and its middle. That has the mean of the corners' heights, or else that of the lowest floor.
    pub fn outline(&self, field: &Field) -> Result<(Vec<Vec2>, Vec3)> {
        let points: Vec<_> = field.list()?.iter().map(|item| self.relative_point(item)).collect::<Result<_>>()?;
        if points.len() < 2 {
            return Err(field.expected("a list of points"));
        }
        let corners: Vec<Vec2> = points.iter().map(|(corner, _)| *corner).collect();
        let middle = (corners.iter().map(|corner| corner.as_dvec2()).sum::<DVec2>() / corners.len() as f64).as_vec2();
        let heights: Vec<f32> = points.iter().filter_map(|(_, height)| *height).collect();
        let height = match heights.len() {
            0 => self.scene.world.ground().lowest_height(middle),
            count => heights.iter().sum::<f32>() / count as f32,
        };
        Ok((corners, middle.extend(height)))
    }

    /// A point to look at, or a heading in degrees.
    pub fn facing(&self, field: &Field) -> Result<Facing> {
        Ok(match field.data() {
            Data::Flag(false) => Facing::Anywhere,
            Data::List(_) => Facing::Toward(self.point(field)?.truncate()),
            _ => Facing::Along(field.angle()?),
        })
    }

    /// A list of points, on the plane.
    pub fn points(&self, field: &Field) -> Result<Vec<Vec2>> {
        field.list()?.iter().map(|field| Ok(self.point(field)?.truncate())).collect()
    }

    pub fn height(&self, field: &Field) -> Result<f32> {
        Ok((field.precise()? - self.scene.world.ground().origin().z) as f32)
    }

    /// Puts the place in front of one of the world's errors, whose points are not in the file's coordinates.
    pub fn blame(&self, place: &Field, error: Error) -> Error {
        let origin = self.scene.world.ground().origin();
        if origin == DVec3::ZERO || !error.to_string().contains('[') {
            return place.blame(error);
        }
        place.blame(Error::new(error.kind(), format!("{error} (points here are relative to {origin})")))
    }

    fn relative_point(&self, field: &Field) -> Result<(Vec2, Option<f32>)> {
        let origin = self.scene.world.ground().origin();
        let (written, height) = written_point(field)?;
        let (point, height) =
            ((written - origin.truncate()).as_vec2(), height.map(|height| (height - origin.z) as f32));
        if point.extend(height.unwrap_or(0.0)).abs().max_element() > MAX_COORDINATE {
            return Err(field.error(format_args!("this point is over {MAX_COORDINATE} m from the origin, {origin}")));
        }
        Ok((point, height))
    }
}
