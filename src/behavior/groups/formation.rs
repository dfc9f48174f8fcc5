//! Where each member walks within its group, and who waits for whom.

use glam::{DVec2, Vec2};

use super::Company;

/// What rows keep between them beyond what neighbours do, in metres: room to stride.
const STRIDE: f32 = 0.3;
/// The share of the free width that a group takes, so that others can pass it.
const WIDTH_SHARE: f32 = 0.7;
/// The change in speed, as a share of the pace, for each metre that a member is behind its place.
const CATCH_UP: f32 = 0.6;
/// The slowest and fastest that keeping one's place makes anybody walk, as shares of the pace.
const PACE_RANGE: [f32; 2] = [0.7, 1.3];
/// The tangent of the turn for each metre that a member is beside its place, and the most that this makes.
const CLOSING_IN: f32 = 0.8;
const SHARPEST: f32 = 0.55;
/// A member slows for the last one when it is this many metres ahead of it, and stops at the second.
const STRAGGLING: [f32; 2] = [1.5, 3.5];
/// Members slow when they are less than this many metres behind their guide.
const BEHIND_GUIDE: f32 = 0.7;
/// The gain in metres that shows that a straggler is still coming.
const GAIN: f32 = 0.3;
/// How fast a group eases into a response, per second.
const EASING: f32 = 4.0;

impl Company {
    /// How many walk abreast where there is room: up to three in one row, and a block beyond that.
    fn most_abreast(&self) -> usize {
        (2 * self.members.len()).isqrt().max(self.members.len().min(3))
    }

    fn pitch(&self) -> f32 {
        2.0 * self.members.iter().map(|member| member.radius).fold(0.0, f32::max) + self.spacing
    }

    /// The free width, in metres, beyond which more would change nothing.
    pub fn wanted_width(&self) -> f32 {
        self.most_abreast() as f32 * self.pitch() / WIDTH_SHARE + 0.1
    }

    /// Puts the guide in front, and gives each other member the place nearest to where it is, in as many columns as fit
    /// in `free_width` metres.
    pub fn form_up(&mut self, free_width: f32) {
        let (count, pitch) = (self.members.len(), self.pitch());
        let fitting = ((free_width * WIDTH_SHARE / pitch) as usize).clamp(1, self.most_abreast());
        let guides = self.members.iter().filter(|member| member.guides).count();
        let others = (count - guides).max(1);
        let columns = others.div_ceil(others.div_ceil(fitting));
        self.files = columns == 1 && count > 1;
        let (site, left) = (self.site, self.heading.perp());
        // Those with a place in front keep it against one who is only level with them.
        let precedence = |member: &super::Member| member.lead + 0.3 * member.slot.x;
        self.members.sort_unstable_by(|a, b| {
            b.guides.cmp(&a.guides).then(precedence(b).total_cmp(&precedence(a))).then(a.key.cmp(&b.key))
        });
        let (mut depth, (front, rest)) = (0.0, self.members.split_at_mut(guides));
        for (row, members) in front.chunks_mut(1).chain(rest.chunks_mut(columns)).enumerate() {
            let aside = |position: Vec2| (position - site).dot(left);
            members.sort_unstable_by(|a, b| aside(a.position).total_cmp(&aside(b.position)).then(a.key.cmp(&b.key)));
            let middle = (members.len() - 1) as f32 / 2.0;
            for (column, member) in members.iter_mut().enumerate() {
                member.slot = Vec2::new(-(row as f32) * (pitch + STRIDE), (column as f32 - middle) * pitch);
                depth += member.slot.x / count as f32;
            }
        }
        self.ideal_extent = 0.0;
        for member in &mut self.members {
            member.slot.x -= depth;
            self.ideal_extent = self.ideal_extent.max(member.slot.length() + member.radius);
        }
        self.radius = self.radius.clamp(self.natural_radius(), 2.0 * self.natural_radius());
    }

    /// Sets each walking member's turn and speed limit for the next `dt` seconds.
    pub fn steer(&mut self, cell: &[DVec2], dt: f32) {
        let easing = (EASING * dt).min(1.0);
        self.eased.turn += (self.response.turn - self.eased.turn) * easing;
        self.eased.speed += (self.response.speed - self.eased.speed) * easing;
        let (heading, left) = (self.heading, self.heading.perp());
        for member in &mut self.members {
            member.aim = self.centre * 0.5 + heading * member.slot.x + left * member.slot.y;
        }
        self.confine_aims(cell);

        let walkers = || self.members.iter().filter(|member| member.direction != Vec2::ZERO);
        let places = walkers().map(|member| (member.lead - member.slot.x, member.key));
        let (last, straggler) = places.reduce(|a, b| if b.0 < a.0 { b } else { a }).unwrap_or_default();
        let guide = walkers().find(|member| member.guides && !self.files).map(|guide| (guide.lead, guide.key));
        let group_turn = self.eased.turn / (1.0 - self.eased.turn * self.eased.turn).sqrt();
        let (mut gap, mut past_guide) = (0.0_f32, 0.0_f32);
        for member in self.members.iter_mut().filter(|member| member.direction != Vec2::ZERO) {
            // Near its end each goes its own way.
            let freedom = (member.remaining / 2.0 - 0.5).clamp(0.0, 1.0);
            let keeps_place = if self.files { 0.0 } else { freedom };
            let beside = (member.aim - (member.position - self.site)).dot(member.direction.perp());
            let closing_in = if member.sees_site { (beside * CLOSING_IN).clamp(-SHARPEST, SHARPEST) } else { 0.0 };
            let tangent = (closing_in * keeps_place + group_turn * freedom).clamp(-1.2, 1.2);
            let is_free = !member.in_narrows && tangent * member.direction.perp_dot(member.wall) >= 0.0;
            member.turn = if is_free { Vec2::new(1.0, tangent).normalize() } else { Vec2::X };

            let behind = (member.aim.dot(heading) - member.lead) * keeps_place;
            let ahead = member.lead - member.slot.x - last;
            let mut share = (1.0 + behind * CATCH_UP).clamp(PACE_RANGE[0], PACE_RANGE[1]);
            if member.in_narrows {
                share = share.max(1.0);
            } else {
                gap = gap.max(ahead);
                let for_straggler = (STRAGGLING[1] - ahead) / (STRAGGLING[1] - STRAGGLING[0]);
                // Nobody walks ahead of the guide, who waits only for those behind it.
                let room = guide.filter(|_| !member.guides).map_or(f32::MAX, |(lead, _)| lead - member.lead);
                past_guide = past_guide.max(-room * freedom);
                let allowed = for_straggler.min(room / BEHIND_GUIDE);
                share = share.min(allowed.max(1.0 - freedom)) * (1.0 + (self.eased.speed - 1.0) * freedom);
            }
            member.speed_limit = match share {
                _ if member.hurries => member.top_speed,
                ..0.15 => 0.0,
                _ => self.pace * share,
            };
        }
        match guide.filter(|_| past_guide > 0.0) {
            Some((_, guide)) => self.wait_for(guide, STRAGGLING[1] + past_guide, dt),
            None => self.wait_for(straggler, gap, dt),
        }
    }

    fn wait_for(&mut self, straggler: u64, gap: f32, dt: f32) {
        if gap < STRAGGLING[1] - 0.5 {
            (self.waited, self.least_gap) = (0.0, f32::MAX);
        } else if gap < self.least_gap - GAIN {
            (self.waited, self.least_gap) = (dt, gap);
        } else {
            self.waited += dt;
        }
        if self.waited > self.patience {
            (self.left_behind, self.least_gap) = (Some(straggler), 0.0);
        }
    }
}
