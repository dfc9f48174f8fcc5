//! Tells routes where the background crowd stands so thick that walking round it is quicker.

use std::collections::BTreeMap;

use glam::Vec2;

use super::Patches;
use super::grid::Rect;
use crate::geometry::{Polygon, SharedSort, rank_of};
use crate::navigation::Area;

/// What a metre costs from so many standing persons per m² up. Nobody there steps aside, so from about one there may be
/// no way through at all.
const COSTS: [(f32, f32); 3] = [(1.1, 30.0), (0.7, 6.0), (0.35, 1.7)];
/// Every area slows every search, so only the largest count.
const MOST_AREAS: usize = 32;
/// People this near to their cell's edge, in metres, fill it to there.
const TO_EDGE: f32 = 1.5;

#[derive(Clone, Copy)]
struct Block {
    rect: Rect,
    heights: [f32; 2],
    cost: f32,
}

impl Patches {
    /// The map that was last in force at the crowd's `time`.
    pub(super) fn map_at(&self, time: f64) -> usize {
        let def = &self.layout.def;
        let time = (time % f64::from(def.day_length)) as f32;
        def.maps.iter().rposition(|map| map.time <= time).unwrap_or(def.maps.len() - 1)
    }

    pub(super) fn costly_areas(&self, map: usize) -> Vec<Area> {
        let mut blocks: Vec<Block> = (0..self.layout.cells.len()).filter_map(|cell| self.block_in(map, cell)).collect();
        for axis in 0..2 {
            blocks = joined(blocks, axis);
        }
        let weight = |block: &Block| (block.rect.high - block.rect.low).element_product() * block.cost;
        blocks.shared_sort_by_key(|block| std::cmp::Reverse(rank_of(weight(block))));
        let area = |Block { rect: Rect { low, high }, heights, cost }| {
            let corners = vec![low, Vec2::new(high.x, low.y), high, Vec2::new(low.x, high.y)];
            Area { outline: Polygon::from_corners(corners), heights, cost }
        };
        blocks.into_iter().take(MOST_AREAS).map(area).collect()
    }

    /// The part of a cell in which people stand, if they are in the way.
    fn block_in(&self, map: usize, cell: usize) -> Option<Block> {
        let (layout, (density, mobility)) = (&self.layout, self.request(map, cell));
        let (standers, whole) = (&layout.cells[cell].standers, layout.grid.rect(cell));
        (standers.len() >= 4).then_some(())?;
        let own = Rect::around(standers.iter().map(|stander| stander.position.truncate())).grown(layout.def.radius);
        let low = Vec2::select((own.low - TO_EDGE).cmplt(whole.low), whole.low, own.low);
        let high = Vec2::select((own.high + TO_EDGE).cmpgt(whole.high), whole.high, own.high);
        let area = layout.terrain.area(cell);
        let standing = density * (1.0 - mobility) * area / (high - low).element_product().min(area);
        let (_, cost) = *COSTS.iter().find(|&&(least, _)| standing >= least)?;
        let widen = |[low, high]: [f32; 2], height: f32| [low.min(height), high.max(height)];
        let heights = standers.iter().map(|stander| stander.position.z).fold([f32::MAX, f32::MIN], widen);
        Some(Block { rect: Rect { low, high }, heights, cost })
    }
}

/// Joins blocks of one cost that share a whole side across an axis. They must be in order along it.
fn joined(blocks: Vec<Block>, axis: usize) -> Vec<Block> {
    let side = |block: &Block, at: f32| {
        let Rect { low, high } = block.rect;
        [at, low[1 - axis], high[1 - axis], block.cost].map(|number| (number * 100.0).round() as i32)
    };
    let (mut kept, mut open) = (Vec::<Block>::new(), BTreeMap::new());
    for block in blocks {
        let index = open.remove(&side(&block, block.rect.low[axis])).unwrap_or_else(|| {
            kept.push(block);
            kept.len() - 1
        });
        let Block { rect, heights: [low, high], .. } = &mut kept[index];
        (rect.high, *low, *high) = (block.rect.high, low.min(block.heights[0]), high.max(block.heights[1]));
        open.insert(side(&block, block.rect.high[axis]), index);
    }
    kept
}
