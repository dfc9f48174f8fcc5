//! Snapshots that are cut short, damaged, too new or senseless.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::continuing::saves_of_the_maze;
use super::*;

fn busy_plaza() -> Scene {
    let mut scene = plaza();
    step(&mut scene, 200);
    scene
}

#[test]
fn every_cut_and_every_changed_byte_is_refused_and_leaves_the_world_alone() {
    let (mut bytes, mut scene) = (busy_plaza().save().unwrap(), plaza());
    let before = scene.save().unwrap();
    let mut refusal = |bytes: &[u8]| {
        let error = scene.restore(bytes).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Parse);
        error.to_string()
    };
    for index in 0..bytes.len() {
        assert!(refusal(&bytes[..index]).starts_with("the snapshot is cut short"));
        bytes[index] ^= 1 << (index % 8);
        let expected = match index {
            0..8 => "does not begin with THRONGSN",
            8..12 => "but this library reads up to version 2",
            16..24 => "but should have",
            _ => "is damaged: the checksum does not match",
        };
        assert!(refusal(&bytes).contains(expected), "{index}");
        bytes[index] ^= 1 << (index % 8);
    }
    assert!(refusal(&[&bytes[..], &[0]].concat()).starts_with("the snapshot is too long"));
    bytes[8] = 3;
    assert_eq!(refusal(&bytes), "the snapshot has format version 3, but this library reads up to version 2");
    assert!(scene.save().unwrap() == before);
}

#[test]
fn a_senseless_record_is_refused_with_its_place() {
    let (mut bytes, mut scene) = (busy_plaza().save().unwrap(), plaza());
    let (before, key) = (scene.save().unwrap(), b"\xa5haste\xca");
    let value = bytes.windows(key.len()).position(|window| window == key).unwrap() + key.len();
    bytes[value..value + 4].copy_from_slice(&f32::NAN.to_be_bytes());
    mend_checksum(&mut bytes);
    let message = scene.restore(&bytes).unwrap_err().to_string();
    assert!(message.starts_with("the snapshot makes no sense: agent 0x8000001"), "{message}");
    assert!(message.ends_with("haste is NaN, but must be from 1 to 10"), "{message}");
    assert!(scene.save().unwrap() == before);
}

#[test]
fn a_pinned_agent_that_a_record_puts_off_the_ground_says_so_and_keeps_a_unit_heading() {
    let text = "ground.wkt = 'POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))'\nagents = [{ position = [4, 4], pinned = true }]";
    let mut bytes = crate::support::parse(text).unwrap().save().unwrap();
    for (key, x) in [(&b"\xa8position\x93\xca"[..], 20.0_f32), (b"\xa7heading\x92\xca", 1.5)] {
        let value = bytes.windows(key.len()).position(|window| window == key).unwrap() + key.len();
        bytes[value..value + 4].copy_from_slice(&x.to_be_bytes());
    }
    mend_checksum(&mut bytes);
    let agent = open(&bytes, Continuation::Rebuilt).world.agents().next().unwrap();
    assert_eq!((agent.position.x, agent.heading, agent.state), (20.0, Vec2::X, AgentState::OffMesh));
}

/// `THRONG_MUTATIONS` sets how many are tried.
#[test]
fn wrong_content_under_a_right_checksum_does_no_harm() {
    let count = std::env::var("THRONG_MUTATIONS").map_or(1000, |count| count.parse().unwrap());
    let (mut saves, mut scene) = (saves_of_the_maze(), busy_plaza());
    for seed in 0..100 {
        saves.extend((seed % 20 == 0).then(|| scene.save().unwrap()));
        meddle(&mut scene.world, seed);
        step(&mut scene, 2);
    }
    // Each has a world of its own, so that its ground is seldom made again.
    let mut scenes: Vec<Scene> = saves.iter().map(|bytes| open(bytes, Continuation::Exact)).collect();
    let mut outcomes = [0; 3];
    for seed in 0..count {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let which = random.random_range(0..saves.len());
        let (mut bytes, scene) = (saves[which].clone(), &mut scenes[which]);
        let tag = [b"GRND", b"SCEN", b"WRLD", b"WORK"][[0, 1, 10, 20].partition_point(|&from| from <= seed % 40) - 1];
        let range = section(&bytes, tag);
        let at = random.random_range(range.start..range.end - 4);
        let float = [f32::NAN, f32::INFINITY, f32::MAX, -1e30, 0.0, -1.0, 1e-40, 9e4][random.random_range(0..8)];
        match random.random_range(0..4) {
            0 => bytes[at] = random.random(),
            1 => bytes[at] ^= 1 << random.random_range(0..8),
            2 => bytes[at] = bytes[at].wrapping_add(1),
            _ if tag == b"WORK" => bytes[at..at + 4].copy_from_slice(&float.to_le_bytes()),
            _ => {
                let marker = (range.start..at).rfind(|&at| bytes[at] == 0xca).unwrap_or(at - 1);
                bytes[marker + 1..marker + 5].copy_from_slice(&float.to_be_bytes());
            }
        }
        mend_checksum(&mut bytes);
        let Ok(continuation) = scene.restore(&bytes) else {
            outcomes[2] += 1;
            continue;
        };
        outcomes[continuation as usize] += 1;
        for call in 0..3 {
            step(scene, 4);
            meddle(&mut scene.world, 3 * seed + call);
        }
        let is_finite = |agent: AgentInfo| agent.position.is_finite() && (agent.velocity + agent.heading).is_finite();
        assert!(scene.world.agents().all(is_finite), "{seed}");
        scene.world.remove_agents(&scene.world.agents().map(|agent| agent.id).collect::<Vec<_>>()).unwrap();
    }
    assert!(outcomes.iter().all(|&outcome| outcome > count / 10), "{outcomes:?}");
}
