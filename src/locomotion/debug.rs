use super::*;
impl Locomotion {
    pub fn debug(&self, agents: &Agents, clock: &crate::clock::Clock, origin: glam::DVec3) {
        static SPEC: std::sync::OnceLock<Vec<f64>> = std::sync::OnceLock::new();
        let spec = SPEC.get_or_init(|| {
            std::env::var("D").map(|s| s.split(',').map(|x| x.parse().unwrap()).collect()).unwrap_or_default()
        });
        if spec.is_empty() || clock.time() < spec[0] {
            return;
        }
        if clock.time() > spec[1] {
            std::process::exit(0);
        }
        if clock.steps % ((spec[2] * clock.rate as f64) as u64).max(1) != 0 {
            return;
        }
        if std::env::var("P").is_ok() {
            for h in agents.iter() {
                let p = agents.position(h.index);
                println!(
                    "{},{},{},{},{},{},{}",
                    h.id.to_bits() as u32 & 0xffffff,
                    clock.steps,
                    clock.time(),
                    p.x as f64 + origin.x,
                    p.y as f64 + origin.y,
                    p.z as f64 + origin.z,
                    self.state(agents, h.index).name()
                );
            }
            return;
        }
        self.recovery.debug();
        for c in self.crossings.iter().take(3) {
            let i = agents.find(c.agent).unwrap().index;
            let mut n = vec![];
            agents.list_heeded(i, 0.03, &mut n);
            eprintln!(
                "   cross #{} at {:.2} exit {:.2} v{:.2} near {:?}",
                c.agent.to_bits() as u32 & 0xffffff,
                agents.position(i),
                c.lane.exit,
                agents.body(i).velocity,
                n.iter()
                    .map(|&o| format!(
                        "#{} {:.2} {} {:?} {}",
                        agents.id(o).to_bits() as u32 & 0xffffff,
                        agents.position(o),
                        self.recovery.role_name(o),
                        self.task(o).mode(),
                        agents.pose(o).pinned
                    ))
                    .collect::<Vec<_>>()
            );
        }
        for &slot in &spec[3..] {
            let Some(h) = agents.in_slot(slot as u32) else { continue };
            let (i, m) = (h.index, &self.motions[h.index]);
            let (s, b, j) = (agents.steering(i), agents.body(i), &self.journeys[i]);
            eprintln!(
                "{:.2} #{slot} {:.3} r{} v{:.2} pref{:.2} {:?}/{:?}/{:?}/{} {:?} st{:.1} pace{:.2} fr{:.1} ins{:.1} rank{:.2} way{:.1} {} skirt{} lim{}/{} piv{:.3}/{:.2} leg{:.2}+{:.1} end{:.2} {:?} toll{:.0} near{:.1}",
                clock.time(),
                agents.position(i),
                b.radius,
                b.velocity,
                s.input.preferred_velocity,
                m.task.mode(),
                m.task.status(),
                m.task.finish(),
                m.task.has_route() as u8,
                j.queued,
                m.stalled,
                m.pace,
                s.input.frustration,
                m.insistence,
                s.input.rank,
                m.concession.making_way,
                self.recovery.role_name(i),
                self.skirts(h.id) as u8,
                s.limits.hard,
                s.limits.count,
                m.bearing.pivot,
                m.bearing.offset,
                m.leg.0,
                m.leg.1,
                m.route.end,
                j.outcome,
                0.0,
                m.nearest.min(999.0)
            );
        }
    }
}
