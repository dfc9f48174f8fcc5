// The enumerations. throng.h describes each value.

#pragma once

#include <throng.h>

#include <cstdint>

namespace throng {

/// What an agent is doing, or why it is not moving. Later libraries may add states.
enum class AgentState : std::uint32_t {
    idle = THRONG_AGENT_STATE_IDLE,
    moving = THRONG_AGENT_STATE_MOVING,
    arrived = THRONG_AGENT_STATE_ARRIVED,
    visiting = THRONG_AGENT_STATE_VISITING,
    partial = THRONG_AGENT_STATE_PARTIAL,
    blocked = THRONG_AGENT_STATE_BLOCKED,
    unreachable = THRONG_AGENT_STATE_UNREACHABLE,
    off_mesh = THRONG_AGENT_STATE_OFF_MESH,
    on_link = THRONG_AGENT_STATE_ON_LINK,
    paused = THRONG_AGENT_STATE_PAUSED,
};

/// The sort of thing that an agent is doing. Later libraries may add kinds.
enum class ActivityKind : std::uint32_t {
    standing = THRONG_ACTIVITY_KIND_STANDING,
    walking = THRONG_ACTIVITY_KIND_WALKING,
    queueing = THRONG_ACTIVITY_KIND_QUEUEING,
    sitting = THRONG_ACTIVITY_KIND_SITTING,
    visiting = THRONG_ACTIVITY_KIND_VISITING,
    meeting_need = THRONG_ACTIVITY_KIND_MEETING_NEED,
    waiting_for_group = THRONG_ACTIVITY_KIND_WAITING_FOR_GROUP,
};

/// What happened to an agent. Later libraries add kinds: skip those that you do not know.
enum class EventKind : std::uint32_t {
    spawned = THRONG_EVENT_KIND_SPAWNED,
    arrived = THRONG_EVENT_KIND_ARRIVED,
    left = THRONG_EVENT_KIND_LEFT,
    visit_started = THRONG_EVENT_KIND_VISIT_STARTED,
    visit_ended = THRONG_EVENT_KIND_VISIT_ENDED,
    partial = THRONG_EVENT_KIND_PARTIAL,
    blocked = THRONG_EVENT_KIND_BLOCKED,
    unreachable = THRONG_EVENT_KIND_UNREACHABLE,
    link_started = THRONG_EVENT_KIND_LINK_STARTED,
    link_ended = THRONG_EVENT_KIND_LINK_ENDED,
    need_started = THRONG_EVENT_KIND_NEED_STARTED,
    need_ended = THRONG_EVENT_KIND_NEED_ENDED,
};

/// What draws or repels an agent.
enum class InfluenceSource : std::uint32_t {
    destination = THRONG_INFLUENCE_SOURCE_DESTINATION,
    attractor = THRONG_INFLUENCE_SOURCE_ATTRACTOR,
    group = THRONG_INFLUENCE_SOURCE_GROUP,
    need = THRONG_INFLUENCE_SOURCE_NEED,
    region = THRONG_INFLUENCE_SOURCE_REGION,
    companion = THRONG_INFLUENCE_SOURCE_COMPANION,
};

/// The instruction set that a world runs on. Results do not depend on it.
enum class SimdLevel : std::uint32_t {
    best = THRONG_SIMD_LEVEL_AUTO,
    scalar = THRONG_SIMD_LEVEL_SCALAR,
    sse2 = THRONG_SIMD_LEVEL_SSE2,
    sse42 = THRONG_SIMD_LEVEL_SSE42,
    avx2 = THRONG_SIMD_LEVEL_AVX2,
    avx512 = THRONG_SIMD_LEVEL_AVX512,
    neon = THRONG_SIMD_LEVEL_NEON,
};

/// A ground for choosing among regions.
enum class Criterion : std::uint32_t {
    needs = THRONG_CRITERION_NEEDS,
    interests = THRONG_CRITERION_INTERESTS,
    personality = THRONG_CRITERION_PERSONALITY,
};

/// How a centroidal Voronoi tessellation is found.
enum class CvtMethod : std::uint32_t {
    lbfgs = THRONG_CVT_METHOD_LBFGS,
    truncated_newton = THRONG_CVT_METHOD_TRUNCATED_NEWTON,
    lloyd = THRONG_CVT_METHOD_LLOYD,
};

/// A set of lines that show what agents see.
enum class DebugLayer : std::uint32_t {
    walls = THRONG_DEBUG_LAYER_WALLS,
    mesh = THRONG_DEBUG_LAYER_MESH,
    links = THRONG_DEBUG_LAYER_LINKS,
    routes = THRONG_DEBUG_LAYER_ROUTES,
    neighbors = THRONG_DEBUG_LAYER_NEIGHBORS,
};

/// Which way people look where they stand or sit.
enum class Facing : std::uint32_t {
    anywhere = THRONG_FACING_ANYWHERE,
    toward = THRONG_FACING_TOWARD,
    along = THRONG_FACING_ALONG,
};

/// What sort of place an agent is bound for.
enum class GoalKind : std::uint32_t {
    none = THRONG_GOAL_KIND_NONE,
    point = THRONG_GOAL_KIND_POINT,
    region = THRONG_GOAL_KIND_REGION,
    agent = THRONG_GOAL_KIND_AGENT,
    velocity = THRONG_GOAL_KIND_VELOCITY,
    preference = THRONG_GOAL_KIND_PREFERENCE,
};

/// What an agent does on reaching its goal.
enum class OnArrival : std::uint32_t {
    stay = THRONG_ON_ARRIVAL_STAY,
    leave = THRONG_ON_ARRIVAL_LEAVE,
};

/// A way of walking. It scales the agent's own settings.
enum class Personality : std::uint32_t {
    neutral = THRONG_PERSONALITY_NEUTRAL,
    psychoticism = THRONG_PERSONALITY_PSYCHOTICISM,
    extraversion = THRONG_PERSONALITY_EXTRAVERSION,
    neuroticism = THRONG_PERSONALITY_NEUROTICISM,
    aggressive = THRONG_PERSONALITY_AGGRESSIVE,
    assertive = THRONG_PERSONALITY_ASSERTIVE,
    shy = THRONG_PERSONALITY_SHY,
    active = THRONG_PERSONALITY_ACTIVE,
    tense = THRONG_PERSONALITY_TENSE,
    impulsive = THRONG_PERSONALITY_IMPULSIVE,
    custom = THRONG_PERSONALITY_CUSTOM,
};

/// A list of things that a scene names.
enum class SceneList : std::uint32_t {
    regions = THRONG_SCENE_LIST_REGIONS,
    attractors = THRONG_SCENE_LIST_ATTRACTORS,
    obstacles = THRONG_SCENE_LIST_OBSTACLES,
    links = THRONG_SCENE_LIST_LINKS,
    spawners = THRONG_SCENE_LIST_SPAWNERS,
    agents = THRONG_SCENE_LIST_AGENTS,
    kinds = THRONG_SCENE_LIST_KINDS,
    keywords = THRONG_SCENE_LIST_KEYWORDS,
    groups = THRONG_SCENE_LIST_GROUPS,
    schedules = THRONG_SCENE_LIST_SCHEDULES,
};

/// Something that viewers see in a way of walking.
enum class Trait : std::uint32_t {
    aggressive = THRONG_TRAIT_AGGRESSIVE,
    assertive = THRONG_TRAIT_ASSERTIVE,
    shy = THRONG_TRAIT_SHY,
    active = THRONG_TRAIT_ACTIVE,
    tense = THRONG_TRAIT_TENSE,
    impulsive = THRONG_TRAIT_IMPULSIVE,
    psychoticism = THRONG_TRAIT_PSYCHOTICISM,
    extraversion = THRONG_TRAIT_EXTRAVERSION,
    neuroticism = THRONG_TRAIT_NEUROTICISM,
    pc1 = THRONG_TRAIT_PC1,
    pc2 = THRONG_TRAIT_PC2,
};

/// An engine's axes and unit, and the way that its models face.
enum class Axes : std::uint32_t {
    unity = THRONG_AXES_UNITY,
    unreal = THRONG_AXES_UNREAL,
    gltf = THRONG_AXES_GLTF,
    throng = THRONG_AXES_THRONG,
};

/// A value's name, such as `off_mesh`, or `unknown`. The text is static.
inline const char* name(AgentState state) { return throng_agent_state_name(static_cast<std::uint32_t>(state)); }
inline const char* name(ActivityKind kind) { return throng_activity_kind_name(static_cast<std::uint32_t>(kind)); }
inline const char* name(EventKind kind) { return throng_event_kind_name(static_cast<std::uint32_t>(kind)); }
inline const char* name(Personality preset) { return throng_personality_name(static_cast<std::uint32_t>(preset)); }
inline const char* name(SimdLevel level) { return throng_simd_level_name(static_cast<std::uint32_t>(level)); }

/// Whether this processor can run a level.
inline bool is_available(SimdLevel level) {
    return throng_simd_level_is_available(static_cast<std::uint32_t>(level)) != 0;
}

}  // namespace throng
