//! What the tests read of a run.

use throng::*;

use crate::support::*;

pub fn doing(run: &Run, agent: AgentId) -> ActivityKind {
    run.world.activity(agent).unwrap().kind
}

/// The events of one kind so far, by its name.
pub fn heard<'a>(run: &'a Run, name: &'a str) -> impl Iterator<Item = &'a Event> {
    run.events.iter().filter(move |event| event.kind.name() == name)
}

pub fn families(run: &Run) -> Vec<Vec<AgentId>> {
    run.world.groups().map(|group| run.world.group_members(group).unwrap().collect()).collect()
}

/// The greatest distance between two of them.
pub fn extent(run: &Run, agents: &[AgentId]) -> f32 {
    let pairs = agents.iter().flat_map(|&one| agents.iter().map(move |&other| (one, other)));
    pairs.map(|(one, other)| run.position(one).distance(run.position(other))).fold(0.0, f32::max)
}

/// By how many degrees an agent looks past a point.
pub fn degrees_off(run: &Run, agent: AgentId, point: Vec3) -> f32 {
    let AgentInfo { position, heading, .. } = run.agent(agent);
    heading.angle_to((point - position).truncate()).abs().to_degrees()
}

pub fn reasons(run: &mut Run, agent: AgentId) -> Vec<Influence> {
    let mut found = Vec::new();
    run.world.influences(agent, 10, &mut found).unwrap();
    found
}

pub fn chosen(run: &mut Run, agent: AgentId) -> Vec<InfluenceSource> {
    reasons(run, agent).into_iter().filter(|reason| reason.chosen).map(|reason| reason.source).collect()
}
