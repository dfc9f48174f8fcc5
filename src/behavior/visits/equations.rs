//! The equations of influence maps, numbered as in docs/influence-maps.md. Times are in the world's time unit.

/// The share of an attractor's pull that its occupancy leaves (equation 2): 1 when empty, 0 when full.
pub(crate) fn vacancy(occupancy: u32, capacity: u32) -> f32 {
    if occupancy >= capacity { 0.0 } else { 1.0 - occupancy as f32 / capacity as f32 }
}

/// An attractor's influence (equation 3). `spare_time` is what the visit would leave of the agent's time: negative
/// when the visit would make the agent late, infinite without a deadline.
#[inline]
pub(crate) fn location_influence(desire: f32, vacancy: f32, spare_time: f32) -> f32 {
    if spare_time <= 0.0 {
        return 0.0;
    }
    let leisure = if spare_time.is_finite() { spare_time / (spare_time + 1.0) } else { 1.0 };
    leisure * desire * vacancy
}

/// A group's influence (equation 4), from the influence on the member of the place that the group is bound for.
pub(crate) fn group_influence(loyalty: f32, location_influence: f32) -> f32 {
    loyalty * location_influence
}

/// What being with its group is worth to a member, on top of the place that the group is bound for.
///
/// Equation 4 never exceeds the influence of the same place, so in a plain maximum no group would ever win.
pub(crate) fn company_influence(loyalty: f32, spare_time: f32) -> f32 {
    location_influence(loyalty, 1.0, spare_time)
}

/// The share of an attractor's pull that its crowd leaves, given its vacancy. Equation 2 itself would send people far
/// away from a place that has room for them.
pub(crate) fn elbow_room(vacancy: f32) -> f32 {
    (1.0 + vacancy) / 2.0
}

/// The share of a place's pull that is left by the seconds until a visit could begin: all of it up to 20 s, half at
/// 65 s, and a tenth at 155 s.
#[inline]
pub(crate) fn nearness(seconds: f32) -> f32 {
    let excess = (seconds - 20.0).max(0.0) / 45.0;
    1.0 / (1.0 + excess * excess)
}

/// The destination's influence (equation 5). `spare_time` is what going there now would leave. Without a deadline
/// it is the desire itself, so that there is still a reason to go.
pub(crate) fn destination_influence(desire: f32, spare_time: f32) -> f32 {
    if spare_time <= 0.0 {
        f32::INFINITY
    } else if spare_time.is_finite() {
        desire / spare_time
    } else {
        desire
    }
}

/// A desire after a visit that changes it at `rate` (equation 6), held to a desire's range.
pub(crate) fn desire_after_visit(desire: f32, rate: f32) -> f32 {
    (desire + rate * desire).clamp(0.0, 1.0)
}

/// A repeller's influence at `distance`: minus the fear beside it, and none from `range` on.
pub(crate) fn repeller_influence(fear: f32, distance: f32, range: f32) -> f32 {
    -fear * (1.0 - distance / range).max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_equations_give_their_worked_values() {
        assert_eq!([vacancy(3, 12), vacancy(12, 12), vacancy(0, 0)], [0.75, 0.0, 0.0]);
        assert!((location_influence(0.8, 0.75, 3.0) - 0.45).abs() < 1e-6);
        assert_eq!(location_influence(0.8, 0.75, -2.0), 0.0);
        assert_eq!(location_influence(0.8, 0.5, f32::INFINITY), 0.4);
        assert_eq!([group_influence(0.75, 0.5), company_influence(0.75, 1.0)], [0.375, 0.375]);
        assert_eq!([5.0, 20.0, 65.0, 155.0].map(nearness), [1.0, 1.0, 0.5, 0.1]);
        assert_eq!(
            [4.0, 0.0, -1.0].map(|time| destination_influence(0.5, time)),
            [0.125, f32::INFINITY, f32::INFINITY]
        );
        assert_eq!([1.0, 0.5, -1.0, 9.0].map(|rate| desire_after_visit(0.25, rate)), [0.5, 0.375, 0.0, 1.0]);
        assert_eq!([0.0, 3.0, 7.0].map(|distance| repeller_influence(0.5, distance, 6.0)), [-0.5, -0.25, 0.0]);
    }
}
