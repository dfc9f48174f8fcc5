// Throng: crowd simulation for game engines. MIT OR Apache-2.0. The manual is docs/c-api.md.
//
// - Units are metres, seconds and radians. x and y lie on a plane seen from above, and z is height.
// - A call that fails returns a status, changes nothing and writes no output; throng_error_message says why.
// - Fill a def with its _init function, then set fields. Inputs are copied, and strings are UTF-8.
// - A pointer may be null only where its comment says so, or when its count or capacity is 0.
// - A call with `capacity` and `count` writes the results that fit and sets `count` to how many there are. If that
//   is more than `capacity`, it returns THRONG_STATUS_BUFFER_TOO_SMALL. Text always ends in a zero byte, which
//   is counted.
// - Ids are opaque. Each carries its kind, and one of the wrong kind gives THRONG_STATUS_STALE_ID. Those from a
//   version 1 snapshot carry none, and keep working.
// - Edits to obstacles, links and costs take effect together, at the next step or the next call that changes agents
//   or places. Calls that read see them at once, and never change what agents do.
// - One thread at a time may call a world. A second gets THRONG_STATUS_BUSY.

#ifndef THRONG_H
#define THRONG_H

// Generated from src/ffi by `scripts/header`. Do not edit.

#include <stdint.h>

// The version of this header. It rises whenever a release adds a function, a field or a constant.
#define THRONG_ABI_VERSION 4

// The keyword of hunger, and of the regions that still it.
#define THRONG_KEYWORD_FOOD 1

// The keyword of thirst.
#define THRONG_KEYWORD_WATER 2

// The keyword of the toilet.
#define THRONG_KEYWORD_TOILET 3

// A region's `spot_count` when it is to get its part from `throng_world_share_spots`.
#define THRONG_SHARED 4294967295

// A spawner's `count` when it is to go on for ever.
#define THRONG_ENDLESS 4294967295

// An index that names nothing.
#define THRONG_NO_INDEX 4294967295

// Stands for "not given" in the `float` fields and arguments that say so.
#define THRONG_UNSET -1000000.0

// How a call ended. Unless it is `THRONG_STATUS_OK`, `throng_error_message` says why.
enum ThrongStatus
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // The call did its work.
    THRONG_STATUS_OK = 0,
    // A pointer is null or misaligned, a value is outside its range, or geometry is unusable.
    THRONG_STATUS_INVALID_ARGUMENT = 1,
    // An id names something that was removed or never existed, or is of another kind.
    THRONG_STATUS_STALE_ID = 2,
    // A stated limit would be exceeded, or the system refused a resource.
    THRONG_STATUS_LIMIT = 3,
    // A file could not be read.
    THRONG_STATUS_IO = 4,
    // A file or text is malformed.
    THRONG_STATUS_PARSE = 5,
    // The world's scene has no such thing, or the world did not come from a scene.
    THRONG_STATUS_NOT_FOUND = 6,
    // There are more results than `capacity`. Those that fit were written, and so was the full count.
    THRONG_STATUS_BUFFER_TOO_SMALL = 7,
    // Another thread is in a call on this world.
    THRONG_STATUS_BUSY = 8,
    // The library hit a bug of its own. The world involved now accepts only `throng_world_destroy`.
    THRONG_STATUS_PANIC = 9,
    // A step was begun, and `throng_world_finish_step` has not been called yet.
    THRONG_STATUS_STEPPING = 10,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ThrongStatus ThrongStatus;
#else
typedef int32_t ThrongStatus;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// The sort of thing that an agent is doing.
enum ThrongActivityKind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // It stands, with nothing more to say of it.
    THRONG_ACTIVITY_KIND_STANDING = 0,
    // It is on its way somewhere.
    THRONG_ACTIVITY_KIND_WALKING = 1,
    // It stands in a line, or shuffles forward in it.
    THRONG_ACTIVITY_KIND_QUEUEING = 2,
    // It sits, and neither visits nor sees to a need.
    THRONG_ACTIVITY_KIND_SITTING = 3,
    // It stays at an attractor, whose kind is the `subject`.
    THRONG_ACTIVITY_KIND_VISITING = 4,
    // It sees to a need, whose keyword is the `subject`.
    THRONG_ACTIVITY_KIND_MEETING_NEED = 5,
    // It stands until its companions are ready.
    THRONG_ACTIVITY_KIND_WAITING_FOR_GROUP = 6,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ThrongActivityKind ThrongActivityKind;
#else
typedef uint32_t ThrongActivityKind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What an agent is doing, or why it is not moving.
enum ThrongAgentState
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // It has no goal.
    THRONG_AGENT_STATE_IDLE = 0,
    // It is on its way.
    THRONG_AGENT_STATE_MOVING = 1,
    // It is at its goal, or as near as the crowd already there allows.
    THRONG_AGENT_STATE_ARRIVED = 2,
    // It is staying at an attractor, or seeing to a need.
    THRONG_AGENT_STATE_VISITING = 3,
    // No ground leads to its goal, and it has gone as near as it can.
    THRONG_AGENT_STATE_PARTIAL = 4,
    // Others have kept it from making headway for some seconds. It keeps trying.
    THRONG_AGENT_STATE_BLOCKED = 5,
    // Ground leads to its goal, but is too narrow or shut. It waits as near as it can get for that to change.
    THRONG_AGENT_STATE_UNREACHABLE = 6,
    // The host or an obstacle put it off the ground, and it is walking back.
    THRONG_AGENT_STATE_OFF_MESH = 7,
    // It is crossing a link.
    THRONG_AGENT_STATE_ON_LINK = 8,
    // The host has paused it.
    THRONG_AGENT_STATE_PAUSED = 9,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ThrongAgentState ThrongAgentState;
#else
typedef uint32_t ThrongAgentState;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What happened to an agent. Later versions add kinds: skip those that you do not know.
enum ThrongEventKind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // A spawner made it.
    THRONG_EVENT_KIND_SPAWNED = 0,
    // It reached its goal.
    THRONG_EVENT_KIND_ARRIVED = 1,
    // It left the world on arrival. Its id is stale from now on.
    THRONG_EVENT_KIND_LEFT = 2,
    // It began its stay at the attractor `subject`.
    THRONG_EVENT_KIND_VISIT_STARTED = 3,
    // It ended its stay at the attractor `subject`, or the stay was cut short.
    THRONG_EVENT_KIND_VISIT_ENDED = 4,
    // It stopped short of a goal that no ground leads to.
    THRONG_EVENT_KIND_PARTIAL = 5,
    // It became `THRONG_AGENT_STATE_BLOCKED`.
    THRONG_EVENT_KIND_BLOCKED = 6,
    // It stopped short of a goal whose every way is too narrow or shut.
    THRONG_EVENT_KIND_UNREACHABLE = 7,
    // It stepped onto the link `subject`.
    THRONG_EVENT_KIND_LINK_STARTED = 8,
    // It stepped off the link `subject`.
    THRONG_EVENT_KIND_LINK_ENDED = 9,
    // It began to see to a need in the region `subject`.
    THRONG_EVENT_KIND_NEED_STARTED = 10,
    // It finished that, or was cut short.
    THRONG_EVENT_KIND_NEED_ENDED = 11,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ThrongEventKind ThrongEventKind;
#else
typedef uint32_t ThrongEventKind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What draws or repels an agent.
enum ThrongInfluenceSource
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // Its goal.
    THRONG_INFLUENCE_SOURCE_DESTINATION = 0,
    // The attractor or repeller `subject`.
    THRONG_INFLUENCE_SOURCE_ATTRACTOR = 1,
    // The leader of the group `subject`.
    THRONG_INFLUENCE_SOURCE_GROUP = 2,
    // The urgent need whose keyword is `subject`. The value is how empty it is, 0 to 1.
    THRONG_INFLUENCE_SOURCE_NEED = 3,
    // The region `subject`, which it could choose or which serves its most urgent need. The value is how well that
    // suits it, 0 to 1.
    THRONG_INFLUENCE_SOURCE_REGION = 4,
    // The agent `subject`, a companion whom it waits for. The value is 1.
    THRONG_INFLUENCE_SOURCE_COMPANION = 5,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ThrongInfluenceSource ThrongInfluenceSource;
#else
typedef uint32_t ThrongInfluenceSource;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// The instruction set that a world runs on. Results do not depend on it.
enum ThrongSimdLevel
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // The best that this processor has.
    THRONG_SIMD_LEVEL_AUTO = 0,
    // No vector instructions are asked for.
    THRONG_SIMD_LEVEL_SCALAR = 1,
    // x86 SSE2.
    THRONG_SIMD_LEVEL_SSE2 = 2,
    // x86 SSE4.2.
    THRONG_SIMD_LEVEL_SSE42 = 3,
    // x86 AVX2.
    THRONG_SIMD_LEVEL_AVX2 = 4,
    // x86 AVX-512, as of Ice Lake and Zen 4.
    THRONG_SIMD_LEVEL_AVX512 = 5,
    // ARM NEON.
    THRONG_SIMD_LEVEL_NEON = 6,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ThrongSimdLevel ThrongSimdLevel;
#else
typedef uint32_t ThrongSimdLevel;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// An engine's axes and unit, and the way that its models face.
enum ThrongAxes
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // Unity's: the plane is (x, z), y is up, and models face +z.
    THRONG_AXES_UNITY = 0,
    // Unreal's: the plane is (X, -Y), Z is up, the unit is the centimetre, and models face +X.
    THRONG_AXES_UNREAL = 1,
    // Those of glTF and Godot: the plane is (x, -z), y is up, and models face +z.
    THRONG_AXES_GLTF = 2,
    // The library's own: the plane is (x, y), z is up, and models face +x.
    THRONG_AXES_THRONG = 3,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ThrongAxes ThrongAxes;
#else
typedef uint32_t ThrongAxes;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// A ground for choosing among regions.
enum ThrongCriterion
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // Whether the region serves an urgent need.
    THRONG_CRITERION_NEEDS = 0,
    // How well its functions match the agent's interests.
    THRONG_CRITERION_INTERESTS = 1,
    // How its functions, size and density suit the agent's OCEAN factors.
    THRONG_CRITERION_PERSONALITY = 2,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ThrongCriterion ThrongCriterion;
#else
typedef uint32_t ThrongCriterion;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// How a centroidal Voronoi tessellation is found.
enum ThrongCvtMethod
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // Limited-memory BFGS, which needs the fewest evaluations.
    THRONG_CVT_METHOD_LBFGS = 0,
    // Conjugate gradients on finite-difference products with the Hessian.
    THRONG_CVT_METHOD_TRUNCATED_NEWTON = 1,
    // Every site moves to its centroid.
    THRONG_CVT_METHOD_LLOYD = 2,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ThrongCvtMethod ThrongCvtMethod;
#else
typedef uint32_t ThrongCvtMethod;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// A set of lines that a host can draw to see what agents see.
enum ThrongDebugLayer
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // The edges of the ground, and of the obstacles cut out of it.
    THRONG_DEBUG_LAYER_WALLS = 0,
    // The inner edges of the routing mesh.
    THRONG_DEBUG_LAYER_MESH = 1,
    // Each link, from start to end.
    THRONG_DEBUG_LAYER_LINKS = 2,
    // What is left of each agent's route.
    THRONG_DEBUG_LAYER_ROUTES = 3,
    // From each agent to each neighbour that it avoids.
    THRONG_DEBUG_LAYER_NEIGHBORS = 4,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ThrongDebugLayer ThrongDebugLayer;
#else
typedef uint32_t ThrongDebugLayer;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// Which way people look where they stand or sit.
enum ThrongFacing
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // No way is given. Agents face what they came for, or their companions; background people each a random way.
    THRONG_FACING_ANYWHERE = 0,
    // At the point `focus`.
    THRONG_FACING_TOWARD = 1,
    // Along `heading`.
    THRONG_FACING_ALONG = 2,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ThrongFacing ThrongFacing;
#else
typedef uint32_t ThrongFacing;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What sort of place an agent is bound for.
enum ThrongGoalKind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // Nowhere: the agent stands, steps aside for others, and returns.
    THRONG_GOAL_KIND_NONE = 0,
    // `point`. If it cannot be reached, the agent goes as near as it can.
    THRONG_GOAL_KIND_POINT = 1,
    // The region `target`: a free spot or else a random place in it for an agent that stays, its nearest part for
    // one that leaves.
    THRONG_GOAL_KIND_REGION = 2,
    // The agent `target`, followed for as long as it exists.
    THRONG_GOAL_KIND_AGENT = 3,
    // `velocity`, with avoidance but no route.
    THRONG_GOAL_KIND_VELOCITY = 4,
    // A free spot in the region that best suits the agent's `ThrongCharacter`. While there is none, it stands.
    THRONG_GOAL_KIND_PREFERENCE = 5,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ThrongGoalKind ThrongGoalKind;
#else
typedef uint32_t ThrongGoalKind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What an agent does on reaching its goal.
enum ThrongOnArrival
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // It stands there.
    THRONG_ON_ARRIVAL_STAY = 0,
    // It is removed from the world.
    THRONG_ON_ARRIVAL_LEAVE = 1,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ThrongOnArrival ThrongOnArrival;
#else
typedef uint32_t ThrongOnArrival;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// A way of walking, from Guy, Kim, Lin and Manocha (2011). It scales the agent's own settings.
enum ThrongPersonality
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // The agent's settings as they are.
    THRONG_PERSONALITY_NEUTRAL = 0,
    // High in Eysenck's psychoticism: fast and direct, cutting close to others.
    THRONG_PERSONALITY_PSYCHOTICISM = 1,
    // High in Eysenck's extraversion: fast, weaving through.
    THRONG_PERSONALITY_EXTRAVERSION = 2,
    // High in Eysenck's neuroticism: slow, keeping far from others.
    THRONG_PERSONALITY_NEUROTICISM = 3,
    // Fast, on the straightest path.
    THRONG_PERSONALITY_AGGRESSIVE = 4,
    // Fast, with little personal space.
    THRONG_PERSONALITY_ASSERTIVE = 5,
    // Slow, and easily diverted.
    THRONG_PERSONALITY_SHY = 6,
    // Fast, planning far ahead.
    THRONG_PERSONALITY_ACTIVE = 7,
    // Watches many people, and keeps far from them.
    THRONG_PERSONALITY_TENSE = 8,
    // Fast, heeding only the nearest people.
    THRONG_PERSONALITY_IMPULSIVE = 9,
    // Whatever the settings' `gait` says.
    THRONG_PERSONALITY_CUSTOM = 10,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ThrongPersonality ThrongPersonality;
#else
typedef uint32_t ThrongPersonality;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// A list of things that a scene names.
enum ThrongSceneList
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // Regions.
    THRONG_SCENE_LIST_REGIONS = 0,
    // Attractors.
    THRONG_SCENE_LIST_ATTRACTORS = 1,
    // Obstacles and doors.
    THRONG_SCENE_LIST_OBSTACLES = 2,
    // Links.
    THRONG_SCENE_LIST_LINKS = 3,
    // Spawners.
    THRONG_SCENE_LIST_SPAWNERS = 4,
    // Those single agents that have a name.
    THRONG_SCENE_LIST_AGENTS = 5,
    // Kinds of attractor, such as `food`. Their ids are the numbers for `ThrongDesire.kind`.
    THRONG_SCENE_LIST_KINDS = 6,
    // Keywords of functions, interests and needs. Their ids are the numbers for `ThrongTopic.keyword`.
    THRONG_SCENE_LIST_KEYWORDS = 7,
    // Those groups that have a name.
    THRONG_SCENE_LIST_GROUPS = 8,
    // Schedules.
    THRONG_SCENE_LIST_SCHEDULES = 9,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ThrongSceneList ThrongSceneList;
#else
typedef uint32_t ThrongSceneList;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// Something that viewers see in a way of walking. Level 0 is the neutral personality, and 1 is a point more on a
// scale of nine.
enum ThrongTrait
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
    // Pushes ahead of others.
    THRONG_TRAIT_AGGRESSIVE = 0,
    // Holds its course.
    THRONG_TRAIT_ASSERTIVE = 1,
    // Gives way.
    THRONG_TRAIT_SHY = 2,
    // Is brisk.
    THRONG_TRAIT_ACTIVE = 3,
    // Is wary of others.
    THRONG_TRAIT_TENSE = 4,
    // Acts on the spur of the moment.
    THRONG_TRAIT_IMPULSIVE = 5,
    // Eysenck's factor, seen as aggressive and impulsive.
    THRONG_TRAIT_PSYCHOTICISM = 6,
    // Eysenck's factor, seen as assertive and active.
    THRONG_TRAIT_EXTRAVERSION = 7,
    // Eysenck's factor, seen as shy and tense.
    THRONG_TRAIT_NEUROTICISM = 8,
    // The first principal component: more room and more speed.
    THRONG_TRAIT_PC1 = 9,
    // The second, carefulness: planning further ahead, for more people.
    THRONG_TRAIT_PC2 = 10,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ThrongTrait ThrongTrait;
#else
typedef uint32_t ThrongTrait;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// Walkable ground. It never changes, so any number of threads may use it at once.
typedef struct ThrongGround ThrongGround;

// A simulation. Any thread may call it, one at a time.
typedef struct ThrongWorld ThrongWorld;

// Names an agent until it is removed or leaves. Zero names nothing.
typedef uint64_t ThrongAgentId;

// What an agent is doing, for an animator.
typedef struct ThrongAgentActivity {
    // The sort of thing.
    ThrongActivityKind kind;
    // What `kind` says, or else 0.
    uint32_t subject;
    // 1 if it is on a seat, whatever it does there; else 0.
    uint32_t seated;
} ThrongAgentActivity;

// Names an attractor until it is removed. Zero names nothing.
typedef uint64_t ThrongAttractorId;

// A point in metres from the ground's origin, each coordinate from -32,000 to 32,000. `z` is height.
typedef struct ThrongVec3 {
    float x;
    float y;
    float z;
} ThrongVec3;

// Names a region until it is removed. Zero names nothing.
typedef uint64_t ThrongRegionId;

// A point or direction on the plane, seen from above.
typedef struct ThrongVec2 {
    float x;
    float y;
} ThrongVec2;

// Where an agent is bound. All zeros is no goal. Fields that `kind` does not name are ignored.
typedef struct ThrongGoal {
    // A `ThrongGoalKind`.
    uint32_t kind;
    // A `ThrongOnArrival`.
    uint32_t on_arrival;
    // A `ThrongRegionId` or a `ThrongAgentId`.
    uint64_t target;
    // In metres.
    struct ThrongVec3 point;
    // In m/s, up to 50.
    struct ThrongVec2 velocity;
    // Must be 0.
    uint32_t reserved;
} ThrongGoal;

// The five parameters of a personality, in the units of Guy, Kim, Lin and Manocha (2011). An agent's settings are
// scaled by their ratio to those of `THRONG_PERSONALITY_NEUTRAL`: 15, 10, 30, 0.8 and 1.4.
typedef struct ThrongGait {
    // In metres, 3 to 30.
    float neighbor_distance;
    // From 1 to 100.
    float max_neighbors;
    // In seconds, 1 to 90.
    float time_horizon;
    // The paper's "radius", in metres, 0.3 to 2.
    float personal_space;
    // In m/s, 1.2 to 2.2.
    float speed;
} ThrongGait;

// An agent's body and manner of walking.
typedef struct ThrongAgentSettings {
    // Set by `throng_agent_settings_init`.
    uint32_t size;
    // The radius of the hard body. In metres, 0 to 5. Default 0.2.
    float radius;
    // The height of the body. Whoever is further above or below is ignored. In metres, 0.1 to 20. Default 1.8.
    float height;
    // Its preferred speed, exact when given. Otherwise it is 1.34 m/s, scaled by the personality. In m/s, 0 to 50.
    // Default `THRONG_UNSET`.
    float speed;
    // How far it looks for others to avoid. In metres, 0 to 100. Default 5.
    float neighbor_distance;
    // How many of the nearest others it avoids. Bodies stay hard even at 0. More cost more time. From 0 to 100.
    // Default 10.
    uint32_t max_neighbors;
    // How far ahead it avoids collisions. In seconds, 0.1 to 100. Default 2.
    float time_horizon;
    // The gap that it likes between bodies. It gives way in a crush. In metres, 0 to 5. Default 0.1.
    float personal_space;
    // How long it keeps behind the person ahead. Lower makes crowds flow faster than people do; at 0 a queue only
    // keeps from touching. In seconds, 0 to 10. Default 0.5.
    float time_gap;
    // The limit on its change of velocity. Only a contact stops it faster. In m/s^2, 0.1 to 1,000. Default 6.
    float max_acceleration;
    // The limit on the turning of its heading. In radians per second, 0.1 to 1,000. Default 6.283.
    float turn_rate;
    // How near its goal counts as there. In metres, 0.01 to 100. Default 0.2.
    float arrival_distance;
    // Those with a lower priority make way. From 0 to 100. Default 50.
    uint32_t priority;
    // The avoidance layers that it is on, a bit each. Default 1.
    uint32_t layers;
    // The avoidance layers whose agents it avoids, a bit each. It walks through the others. Default 0xffffffff.
    uint32_t avoids;
    // Whether it stays put whatever happens. Routes lead round pinned agents on layer 1. 0 or 1. Default 0.
    uint32_t pinned;
    // A `ThrongPersonality`. Scales the neighbour distance and count, the horizon, the personal space, the time gap
    // and the default speed. Default `THRONG_PERSONALITY_NEUTRAL`.
    uint32_t personality;
    // The parameters for `THRONG_PERSONALITY_CUSTOM`. With a preset they are ignored, and read back as the preset's.
    struct ThrongGait gait;
    // Whether the personality's parameters replace the neighbour distance and count, the horizon and the default speed
    // instead of scaling them, as in the paper. Its "radius" is then the hard body's. 0 or 1. Default 0.
    uint32_t literal_personality;
} ThrongAgentSettings;

// How much an agent wants to visit attractors of one kind.
typedef struct ThrongDesire {
    // The `kind` of attractor.
    uint32_t kind;
    // From 0 (never) to 1.
    float weight;
} ThrongDesire;

// The five factors of personality, each from -10 to 10.
typedef struct ThrongOcean {
    float openness;
    float conscientiousness;
    float extraversion;
    float agreeableness;
    float neuroticism;
} ThrongOcean;

// One of an agent's interests, or one of a region's functions.
typedef struct ThrongTopic {
    // Any number that the host chooses. The `THRONG_KEYWORD_` constants take 1 to 3.
    uint32_t keyword;
    // From 0 to 5.
    float weight;
} ThrongTopic;

// A reservoir, from 0 (empty) to 1 (full), that drains with time and refills in a region that serves it.
typedef struct ThrongNeed {
    // The keyword of the regions that serve it.
    uint32_t keyword;
    // What drains away in a second, 0 to 1,000.
    float decay;
    // The level below which it is urgent, 0 to 0.99.
    float threshold;
    // What flows in during a second of being served, 0.000001 to 1,000.
    float refill;
    // From 0 to 1, or `THRONG_UNSET` to draw it evenly between the threshold and full.
    float level;
} ThrongNeed;

// An agent's traits, interests and needs. Needs interrupt any goal; the rest guides `THRONG_GOAL_KIND_PREFERENCE`,
// and the choice among regions that serve a need.
typedef struct ThrongCharacter {
    // Set by `throng_character_init`.
    uint32_t size;
    // All 0 at first.
    struct ThrongOcean ocean;
    // Its interests. Default null.
    const struct ThrongTopic *interests;
    // Its needs. Default null.
    const struct ThrongNeed *needs;
    // How many interests there are, 0 to 64. Default 0.
    uint32_t interest_count;
    // How many needs there are, 0 to 16. Default 0.
    uint32_t need_count;
    // 1 if `ocean` also replaces the agent's personality, as by `throng_gait_from_ocean`. Default 0.
    uint32_t ocean_gait;
    // Each `ThrongCriterion` once; a later one only settles ties. At first: needs, interests, personality.
    uint32_t priorities[3];
    // The weights of functions, size and density in the personality score, each 0 to 1. At first a third each.
    float score_weights[3];
    // Must be 0.
    uint32_t reserved;
} ThrongCharacter;

// Names a group until it is removed. Zero names nothing.
typedef uint64_t ThrongGroupId;

// What agents face. With all zeros, that is what they came for. Fields that `facing` does not name are ignored.
typedef struct ThrongOrientation {
    // A `ThrongFacing`.
    uint32_t facing;
    // The point that they look at, in metres.
    struct ThrongVec2 focus;
    // The way that they look, in radians counter-clockwise from +x, -1,000 to 1,000.
    float heading;
} ThrongOrientation;

// An agent to spawn.
typedef struct ThrongAgentDef {
    // Set by `throng_agent_def_init`.
    uint32_t size;
    // Where it starts. It is put on the nearest ground, which must be within 2 m.
    struct ThrongVec3 position;
    // Any value of the host's, returned with the agent and its events. Default 0.
    uint64_t user_data;
    // Where it is bound; with desires, where it goes after its visits. Default: nowhere.
    struct ThrongGoal goal;
    // Its body and manner of walking; many defs can share one. Default null: the default settings.
    const struct ThrongAgentSettings *settings;
    // The kinds of attractor that it wants to visit. Default null.
    const struct ThrongDesire *desires;
    // How many desires there are, 0 to 256. Default 0.
    uint32_t desire_count;
    // The world time by which it wants to be at its goal, in seconds, 0 to 10,000,000. Default `THRONG_UNSET`.
    float deadline;
    // Where it faces, in radians counter-clockwise from +x, -10,000 to 10,000. Default `THRONG_UNSET`: the way that
    // it first walks.
    float heading;
    // How strongly its goal draws it away from attractors, 0 to 1. Default 0.05.
    float destination_desire;
    // Its OCEAN factors, interests and needs; many defs can share one. Default null: none.
    const struct ThrongCharacter *character;
    // The groups that it joins. Without a goal of its own, it takes its leader's. Default null.
    const ThrongGroupId *groups;
    // How many groups there are, 0 to 16. Default 0.
    uint32_t group_count;
    // Its desire to stay with those groups, from 0 (never) to 1 (whenever it has the time). Default 1.
    float loyalty;
    // What it faces at its goal, or where it stands if it has none. Default: what it came for.
    struct ThrongOrientation orientation;
} ThrongAgentDef;

// A model-to-world matrix: the model's x, y and z axes and then its position, as four numbers each. Unity's
// `Matrix4x4` and Unreal's `FMatrix44f` lie in memory like this.
typedef struct ThrongMatrix {
    float elements[16];
} ThrongMatrix;

// How positions and headings become matrices.
typedef struct ThrongTransformDef {
    // Set by `throng_transform_def_init`.
    uint32_t size;
    // A `ThrongAxes`. Default `THRONG_AXES_UNITY`.
    uint32_t axes;
    // Added to every position, in those axes and their unit, each -1,000,000,000 to 1,000,000,000: the ground's
    // origin, and the height of the model's pivot. All 0 at first.
    struct ThrongVec3 offset;
    // Stretches the model along its own axes, each -1,000,000 to 1,000,000. All 1 at first.
    struct ThrongVec3 scale;
} ThrongTransformDef;

// The host's arrays for `throng_agents_read`, an element per agent. Those left null are skipped.
typedef struct ThrongAgentBuffers {
    // Set by `throng_agent_buffers_init`.
    uint32_t size;
    // How many elements each array has room for. Default 0.
    uint32_t capacity;
    // Each agent's id.
    ThrongAgentId *ids;
    // The host's value for it.
    uint64_t *user_data;
    // In metres, interpolated between the last two inner steps.
    struct ThrongVec3 *positions;
    // In m/s.
    struct ThrongVec2 *velocities;
    // The unit vector that it faces along, interpolated like the position.
    struct ThrongVec2 *headings;
    // How its walk stands.
    ThrongAgentState *states;
    // The matrix to draw it with.
    struct ThrongMatrix *transforms;
    // How those matrices are made. Default null: the default def.
    const struct ThrongTransformDef *transform_def;
    // What it is doing, for an animator.
    struct ThrongAgentActivity *activities;
} ThrongAgentBuffers;

// One agent as the host draws it.
typedef struct ThrongAgentInfo {
    // The host's value for it.
    uint64_t user_data;
    // In metres, interpolated between the last two inner steps.
    struct ThrongVec3 position;
    // In m/s.
    struct ThrongVec2 velocity;
    // The unit vector that it faces along, interpolated like the position.
    struct ThrongVec2 heading;
    // What it is doing.
    ThrongAgentState state;
} ThrongAgentInfo;

// Names a link until it is removed. Zero names nothing.
typedef uint64_t ThrongLinkId;

// Where an agent is going.
typedef struct ThrongProgress {
    // The attractor that it is bound for or visiting, or 0.
    ThrongAttractorId attractor;
    // The link that it is crossing, or 0.
    ThrongLinkId link;
    // Where it will step off that link; zero without one.
    struct ThrongVec3 link_exit;
    // 1 if it has a route, else 0.
    uint32_t has_route;
    // Where its route really ends: short of the goal if that is out of reach. Zero without a route.
    struct ThrongVec3 end;
    // Metres of route left.
    float remaining_distance;
    // The attractor beside which it waits, or is going to, for a place or for its companions; or 0.
    ThrongAttractorId waiting_at;
} ThrongProgress;

// A place that agents visit by desire.
typedef struct ThrongAttractorDef {
    // Set by `throng_attractor_def_init`.
    uint32_t size;
    // Any number that the host chooses; desires name it. Default 0.
    uint32_t kind;
    // Where it is, within 2 m of the ground.
    struct ThrongVec3 position;
    // Most visitors at once, counting those on their way, 0 to 1,000,000. Default 10.
    uint32_t capacity;
    // The shortest stay in seconds, 0 to 10,000,000. Each visit draws its own length. Default 10.
    float min_stay;
    // The longest stay in seconds, `min_stay` to 10,000,000. Default 30.
    float max_stay;
    // The factor on its influence, -1 to 100. Below 0 it is a repeller: nobody visits it, and agents keep `range`
    // times as many metres from it, or less if they list a desire below 1 for its kind. Default 1.
    float strength;
    // How far a repeller reaches, in metres, 0.1 to 100. Default 6.
    float range;
    // The region on whose spots visitors stand, and whose functions serve their needs. With none they spread round
    // `position`. Default 0.
    ThrongRegionId region;
    // An agent with whom it moves, in place of `position` and `region`. It goes when that agent does. Default 0.
    ThrongAgentId carrier;
    // What its visitors face. Default: what its region says, or else its position.
    struct ThrongOrientation orientation;
    // The corners of the line in which people wait when it is full, from its head, in metres. Default null: it has its
    // region's, or lays itself out.
    const struct ThrongVec2 *line;
    // How many corners the line has, 0 to 256. Default 0.
    uint32_t line_count;
    // Must be 0.
    uint32_t reserved;
} ThrongAttractorDef;

// How an attractor is being used.
typedef struct ThrongAttendance {
    // The visits that have begun since it was added.
    uint64_t visits;
    // Those who are staying there now.
    uint32_t visitors;
    // The visitors, and those on their way. It never exceeds the capacity.
    uint32_t occupancy;
    // Those who wait for a place.
    uint32_t waiting;
    // Always 0.
    uint32_t reserved;
} ThrongAttendance;

// What the last inner step cost, in wall-clock seconds. All is zero before the first. It never affects results.
typedef struct ThrongTimings {
    // The whole step: the sum of the phases below.
    float total;
    // Applying the host's changes to the ground, and running spawners.
    float changes;
    // Needs, and choosing where to go.
    float deciding;
    // Searching for routes, and measuring queues.
    float routing;
    // Following routes and looking for walls.
    float following;
    // Keeping groups together.
    float groups;
    // Avoiding repellers, moving obstacles and the background crowd.
    float hazards;
    // Sorting agents by place.
    float sorting;
    // Finding neighbours and choosing velocities.
    float steering;
    // Moving over the ground and links.
    float moving;
    // Arrivals, and whatever else agents ran into.
    float arrivals;
    // How many agents the step worked on. The others slept, or were part-way through a longer stride.
    uint32_t active_agents;
} ThrongTimings;

// Somewhere that is seen from close by, such as a camera or a player.
typedef struct ThrongPointOfInterest {
    // It need not be on the ground.
    struct ThrongVec3 position;
    // Agents within this many metres, 0 to 100,000, move in every step. Up to twice as far they move in every
    // second step, up to four times as far in every fourth step, and so on down to about four times a second.
    float radius;
} ThrongPointOfInterest;

// A polygon with holes, and how to tessellate it with up to 1,000,000 sites.
typedef struct ThrongCvtDef {
    // Set by `throng_cvt_def_init`.
    uint32_t size;
    // How many rings there are, 1 to 10,001: the outline, then the holes, which may overlap.
    uint32_t ring_count;
    // How many corners each ring has, 3 to 4,096.
    const uint32_t *corner_counts;
    // The corners of one ring after another, in metres. A ring has either winding, and does not cross itself.
    const struct ThrongVec2 *corners;
    // A `ThrongCvtMethod`. Default `THRONG_CVT_METHOD_LBFGS`.
    uint32_t method;
    // Relaxing stops once the gradient is this share of what it was at the start, 0 to 1. Default 0.01.
    float tolerance;
    // Or after this many evaluations of the cells, 1 to 100,000. Default 60.
    uint32_t max_evaluations;
    // Threads for the length of a call, 0 to 256: 1 starts none, 0 takes one per core. Default 1.
    uint32_t threads;
    // A `ThrongSimdLevel`. Default `THRONG_SIMD_LEVEL_AUTO`.
    uint32_t simd;
    // Must be 0.
    uint32_t reserved;
} ThrongCvtDef;

// How a relaxation went.
typedef struct ThrongCvtReport {
    // The integral of the squared distance to the nearest site, in m^4.
    double energy;
    // The length of the energy's gradient at the start, in m^3.
    double first_gradient;
    // The same at the end.
    double gradient;
    // How often the cells were evaluated.
    uint32_t evaluations;
    // 1 if it met the tolerance, else 0.
    uint32_t converged;
} ThrongCvtReport;

// The integrals over one site's cell.
typedef struct ThrongCell {
    // The area in m^2: 0 for a site that repeats an earlier one, or whose cell misses the polygon.
    float mass;
    // The centre of mass; the site itself for an empty cell.
    struct ThrongVec2 centroid;
    // The integral of the squared distance from the site, in m^4.
    float energy;
    // The derivative of all cells' energy by this site's position, in m^3.
    struct ThrongVec2 gradient;
} ThrongCell;

// An edge of a cell, which lies to its left. Edges come in order round each ring, and a cell may have several
// rings: counter-clockwise pieces, each followed by its clockwise holes.
typedef struct ThrongCellEdge {
    struct ThrongVec2 start;
    struct ThrongVec2 end;
    // The index of the site or spot.
    uint32_t cell;
    // The index of the ring within that cell.
    uint32_t ring;
} ThrongCellEdge;

// Something that happened to an agent.
typedef struct ThrongEvent {
    // World time in seconds.
    double time;
    // To whom.
    ThrongAgentId agent;
    // The host's value for that agent.
    uint64_t user_data;
    // The attractor, link or region that `kind` names, or 0.
    uint64_t subject;
    // What happened.
    ThrongEventKind kind;
    // Where the agent was.
    struct ThrongVec3 position;
} ThrongEvent;

// A point in metres in the level's own coordinates, before the origin is subtracted. `z` is height.
typedef struct ThrongDVec3 {
    double x;
    double y;
    double z;
} ThrongDVec3;

// How to read the ground's geometry.
typedef struct ThrongGroundDef {
    // Set by `throng_ground_def_init`.
    uint32_t size;
    // The radius that an engine has already inset the ground by, in metres, 0 to 5. Default 0.
    float inset;
    // Triangle corners and edges nearer than this on the plane are joined, in metres, 0.001 to 0.5. Default 0.01.
    float weld_distance;
    // The largest difference in height across which they are joined, in metres, 0 to 2. Default 0.35.
    float step_height;
    // Subtracted from all geometry; every `ThrongVec3` is relative to it. Default null: zero if the ground lies
    // within 4,096 m of zero, else the ground's middle in whole metres.
    const struct ThrongDVec3 *origin;
} ThrongGroundDef;

// A closed line of either winding that does not cross itself. A closing repeat of the first corner is allowed.
typedef struct ThrongRing {
    // Its corners.
    const struct ThrongDVec3 *corners;
    // How many there are, 3 or more.
    uint32_t corner_count;
    // 0 for the outline of a piece of ground; 1 for a hole in the last outline before it.
    uint32_t is_hole;
} ThrongRing;

// Facts about a ground.
typedef struct ThrongGroundInfo {
    // What was subtracted from the geometry.
    struct ThrongDVec3 origin;
    // Walkable area in square metres, seen from above.
    double area;
    // How many separate pieces there are.
    uint32_t island_count;
    // How many triangles `throng_ground_read_triangles` gives.
    uint32_t triangle_count;
} ThrongGroundInfo;

// A part of the walking surface.
typedef struct ThrongTriangle {
    // Counter-clockwise, seen from above.
    struct ThrongVec3 corners[3];
} ThrongTriangle;

// People who choose where to go together, and walk there together.
typedef struct ThrongGroupDef {
    // Set by `throng_group_def_init`.
    uint32_t size;
    // The gap between the bodies of members who walk abreast, in metres, 0 to 5. Default 0.25.
    float spacing;
    // A guide, who becomes a member and chooses by its own desires and deadline alone. With none, the least loyal
    // member leads, and chooses by everybody's. Default 0.
    ThrongAgentId leader;
    // Seconds for which it waits for a straggler who gets no nearer, 0 to 10,000,000. Default 15.
    float patience;
    // Must be 0.
    uint32_t reserved;
} ThrongGroupDef;

// One of an agent's groups.
typedef struct ThrongMembership {
    // The group.
    ThrongGroupId group;
    // The agent's desire to stay with it, 0 to 1.
    float loyalty;
    // Always 0.
    uint32_t reserved;
} ThrongMembership;

// A group as it is now. Its cell is all within `radius` of `site` that is nearer to that than to the site of any
// other group on the same floor, as of the start of the last inner step.
typedef struct ThrongGroupInfo {
    // The member who chooses for it, or 0 if it has none.
    ThrongAgentId leader;
    // How many members it has.
    uint32_t member_count;
    // In metres; 0 if it has no cell. It grows to twice its usual size while other groups squeeze the cell.
    float radius;
    // The mean position of the members who are together.
    struct ThrongVec3 site;
    // The cell's centroid.
    struct ThrongVec2 center;
    // Always 0.
    uint32_t reserved;
} ThrongGroupInfo;

// Settings for every agent's choices, and for all groups.
typedef struct ThrongBehaviorSettings {
    // Set by `throng_behavior_settings_init`.
    uint32_t size;
    // The seconds in one unit of the spare time t, by which an attractor's influence is t / (t + 1) of the desire,
    // and the destination's 1 / t. From 0.01 to 1,000,000. Default 60.
    float time_unit;
    // Seconds by which agents plan to be early, 0 to 10,000,000. Default 5.
    float margin;
    // The share by which agents expect the crowd to lengthen a walk, 0 to 10. Default 0.2.
    float caution;
    // The longest wait for a place in a line, in seconds, 0 to 10,000,000. Default 600.
    float patience;
    // The factor on the speed of an agent that is late, 1 to 10. Default 1.5.
    float hurry;
    // 1 if groups keep formation and avoid each other as wholes. With 0 their members still choose together.
    // Default 1.
    uint32_t group_steering;
    // 1 if attractors and groups are weighed exactly as in the paper on influence maps: without regard to the walk or
    // to what has been seen, anew every few seconds, and with no lines. Default 0.
    uint32_t literal_influence;
    // 1 if regions are chosen exactly as in the paper on location preference: by strict priorities, without regard to
    // the walk or a deadline, and with no lines. Default 0.
    uint32_t literal_preference;
} ThrongBehaviorSettings;

// A time in which everybody's desire for one kind of attractor differs, such as a lunch hour.
typedef struct ThrongScheduleDef {
    // Set by `throng_schedule_def_init`.
    uint32_t size;
    // The kind of attractor. Agents that list no desire for it are not affected. Default 0.
    uint32_t kind;
    // The world time at which it begins, in seconds, 0 to 10,000,000. Default 0.
    float start;
    // The world time at which it ends, from `start` to 10,000,000. Default 10,000,000.
    float end;
    // The seconds after which it comes round again, from its length, or 1, to 10,000,000. Default `THRONG_UNSET`.
    float period;
    // Multiplies the desire, 0 to 1,000. Default 1.
    float factor;
    // Is added to the desire until the agent has paid such a visit, 0 to 1. The sum is at most 1. Default 0.
    float boost;
} ThrongScheduleDef;

// Names a schedule until it is removed. Zero names nothing.
typedef uint64_t ThrongScheduleId;

// One of the things that an agent weighs.
typedef struct ThrongInfluence {
    // What `source` says, or else 0.
    uint64_t subject;
    // What it comes from.
    ThrongInfluenceSource source;
    // Negative for a repeller, and infinite for the destination once there is no time to spare.
    float value;
    // 1 if the agent is acting on it, else 0.
    uint32_t chosen;
    // Always 0.
    uint32_t reserved;
} ThrongInfluence;

// A way between two points that the ground does not join: a jump, a ladder, a lift.
typedef struct ThrongLinkDef {
    // Set by `throng_link_def_init`.
    uint32_t size;
    // The middle of its entrance, within 2 m of the ground.
    struct ThrongVec3 start;
    // The middle of its exit, within 2 m of the ground and at least 0.01 m from `start`.
    struct ThrongVec3 end;
    // In metres, 0.01 to 100. Wider agents cannot use it, and narrower ones cross side by side. Default 1.
    float width;
    // 1 if it also leads from `end` to `start`, else 0. Default 1.
    uint32_t two_way;
    // Seconds that a crossing takes, 0.01 to 10,000. Default `THRONG_UNSET`: the agent's own speed decides.
    float duration;
    // 1 to keep an agent on the link until `throng_agent_finish_link`, as when an animation plays, else 0.
    // Default 0.
    uint32_t host_driven;
} ThrongLinkDef;

// Names an obstacle until it is removed. Zero names nothing.
typedef uint64_t ThrongObstacleId;

// Names a spawner until it is removed. Zero names nothing.
typedef uint64_t ThrongSpawnerId;

// Something solid that the host owns: a crate, a door, the player, a car. Agents never move it. While its velocity
// is under 0.05 m/s it is cut out of the ground, and routes lead round it. While it is faster, agents dodge it.
typedef struct ThrongObstacleDef {
    // Set by `throng_obstacle_def_init`.
    uint32_t size;
    // How many corners there are: 3 to 4,096, or 0 for a disc. Default 0.
    uint32_t corner_count;
    // The outline in metres about `position`, of either winding. Default null.
    const struct ThrongVec2 *corners;
    // The disc's radius in metres when there is no outline, 0.01 to 100. Default 0.5.
    float radius;
    // Where it stands.
    struct ThrongVec3 position;
    // How far it reaches above and below `position`, in metres, 0.1 to 1,000. Default 1.5.
    float height;
    // The outline's turn about `position`, in radians counter-clockwise, -10,000 to 10,000. Default 0.
    float rotation;
    // In m/s, up to 50. The world carries the obstacle along at it between the host's updates. Default: zero.
    struct ThrongVec2 velocity;
    // 1 to let everybody through, as an open door does, else 0. Default 0.
    uint32_t open;
    // How many toggle times there are. Default 0.
    uint32_t toggle_count;
    // World times in seconds, ascending, 0 to 10,000,000, at which it opens if shut and shuts if open. Default null.
    const float *toggle_times;
} ThrongObstacleDef;

// How many people each cell of a background crowd holds. Cell (column, row) is at `row * columns + column`.
typedef struct ThrongDensityMap {
    // Set by `throng_density_map_init`.
    uint32_t size;
    // The time of day at which the map holds, in seconds, a second or more after the map before. Default 0.
    float time;
    // For each cell, persons per square metre of walkable ground, 0 to 4.
    const float *density;
    // For each cell, the share of people who walk, 0 to 1. Default null: `mobility` everywhere.
    const float *mobilities;
    // The share of people who walk, 0 to 1. Default 0.7.
    float mobility;
    // Must be 0.
    uint32_t reserved;
} ThrongDensityMap;

// A place where a background crowd's people stand.
typedef struct ThrongStandingArea {
    // Set by `throng_standing_area_init`.
    uint32_t size;
    // How many corners there are, 3 to 4,096.
    uint32_t corner_count;
    // The outline in metres, of either winding, not crossing itself.
    const struct ThrongVec2 *corners;
    // Each cell's standing people spread over its ground in proportion to this, 0 to 1,000. Default 1.
    float weight;
    // A `ThrongFacing`. Default `THRONG_FACING_ANYWHERE`.
    uint32_t facing;
    // The point that they look at, in metres.
    struct ThrongVec2 focus;
    // The way that they look, in radians counter-clockwise from +x, -1,000 to 1,000. Default 0.
    float heading;
    // Must be 0.
    uint32_t reserved;
} ThrongStandingArea;

// A background crowd: a grid of square cells, and how many people each should hold.
typedef struct ThrongPatchesDef {
    // Set by `throng_patches_def_init`.
    uint32_t size;
    // The side of a cell in metres, 2 to 32. Default 8.
    float cell_size;
    // The grid's corner of least x and y, in metres.
    struct ThrongVec2 origin;
    // Cells along x, 1 to 2,048.
    uint32_t columns;
    // Cells along y, 1 to 2,048. A grid has at most 262,144 cells.
    uint32_t rows;
    // Seconds after which the crowd repeats, 4 to 600. Default 30.
    float period;
    // How many maps there are: 1 for a steady crowd, or up to 32 for a daily cycle.
    uint32_t map_count;
    // The maps, in order of time.
    const struct ThrongDensityMap *maps;
    // Seconds after which timed maps repeat, from twice the period to 1,000,000. Default 1,200.
    float day_length;
    // How many entrances there are, 0 to 4,096. Default 0.
    uint32_t entrance_count;
    // Where people come and go as timed maps change, within the grid. Default null: the grid's whole outer edge.
    const struct ThrongVec2 *entrances;
    // The weight of the ground outside every standing area, 0 to 1,000. Default 1.
    float standing_elsewhere;
    // How many standing areas there are, 0 to 1,024. Default 0.
    uint32_t standing_area_count;
    // Where they overlap, the last one counts. Default null.
    const struct ThrongStandingArea *standing_areas;
    // Body radius in metres, 0.1 to 0.5. Default 0.2.
    float radius;
    // The crowd uses the lowest floor at each point; ground wholly below this height, in metres, is ignored.
    // Default `THRONG_UNSET`.
    float min_height;
    // Chooses among the crowds that fit the maps. Default 0.
    uint64_t seed;
} ThrongPatchesDef;

// Facts about a world's background crowd. All but `time` are zero without one.
typedef struct ThrongPatchesInfo {
    // The crowd's time at the instant that `throng_agents_read` shows, in seconds.
    double time;
    // Seconds after which it repeats.
    double period;
    // The grid's corner of least x and y, in metres.
    struct ThrongVec2 origin;
    // The side of a cell in metres.
    float cell_size;
    // Cells along x.
    uint32_t columns;
    // Cells along y.
    uint32_t rows;
    // How many maps it has.
    uint32_t map_count;
    // Room enough for any `throng_walkers_read`, until the crowd is painted or replaced.
    uint64_t capacity;
} ThrongPatchesInfo;

// One cell in one map, averaged over a period.
typedef struct ThrongCellReport {
    // Its walkable ground in square metres.
    float area;
    // The map's density times that area.
    float requested_people;
    // The map's mobility.
    float requested_mobility;
    // The mean number of people walking in it.
    float walking;
    // The number of people standing in it.
    float standing;
    // 1 if it holds the people asked for, to within a tenth or one person, else 0.
    uint32_t meets_density;
    // 1 if the share of them who walk is the one asked for, to within 0.1 or one person, else 0.
    uint32_t meets_mobility;
} ThrongCellReport;

// One dab of paint on a density map.
typedef struct ThrongBrush {
    // Set by `throng_brush_init`.
    uint32_t size;
    // In metres.
    struct ThrongVec2 center;
    // In metres, 0 to 64,000. It paints the cells whose middles it covers, and the cell under its centre. Default 0.
    float radius;
    // Persons per square metre, 0 to 4. Default `THRONG_UNSET`: left alone.
    float density;
    // From 0 to 1. Default `THRONG_UNSET`: left alone.
    float mobility;
    // The outer share of the radius over which the paint fades to nothing, 0 to 1. Default 0.
    float softness;
    // Which of the timed maps to paint. Default 0.
    uint32_t map;
} ThrongBrush;

// New values for a rectangle of cells, row by row.
typedef struct ThrongDensityBlock {
    // Set by `throng_density_block_init`.
    uint32_t size;
    // Which of the timed maps to change. Default 0.
    uint32_t map;
    // Its first column. Default 0.
    uint32_t column;
    // Its first row. Default 0.
    uint32_t row;
    // Its width in cells.
    uint32_t columns;
    // Its height in cells.
    uint32_t rows;
    // For each cell, persons per square metre, 0 to 4.
    const float *density;
    // For each cell, 0 to 1. Default null: left alone.
    const float *mobilities;
} ThrongDensityBlock;

// An upright rectangle on the plane, in metres.
typedef struct ThrongRect {
    // The corner of least x and y.
    struct ThrongVec2 low;
    // The corner of greatest x and y.
    struct ThrongVec2 high;
} ThrongRect;

// Names one person of the background crowd, across borders and periods. Zero names nothing. These ids are apart
// from agents' ids, and one number may be both.
typedef uint64_t ThrongWalkerId;

// A trait that is asked for.
typedef struct ThrongTraitLevel {
    // A `ThrongTrait`.
    uint32_t which;
    // From -4 to 4; in a category, the mean.
    float level;
    // In a category, the standard deviation, 0 to 4. Elsewhere it is ignored.
    float deviation;
} ThrongTraitLevel;

// What a path amounts to.
typedef struct ThrongPathInfo {
    // In metres on the plane, through the path's points.
    float length;
    // 1 if it ends at the point asked for, 0 if only as near as it can get.
    uint32_t complete;
} ThrongPathInfo;

// Where a straight walk over the ground ends.
typedef struct ThrongRayEnd {
    // The last point on the ground.
    struct ThrongVec3 point;
    // 1 if a wall stopped the walk, 0 if it got through.
    uint32_t hit;
    // The unit normal of that wall; zero without one.
    struct ThrongVec2 wall_normal;
} ThrongRayEnd;

// A line to draw.
typedef struct ThrongLine {
    struct ThrongVec3 start;
    struct ThrongVec3 end;
} ThrongLine;

// An area to spawn in, walk to, stand in, or make routes shun or seek.
typedef struct ThrongRegionDef {
    // Set by `throng_region_def_init`.
    uint32_t size;
    // How many corners there are, 3 to 4,096.
    uint32_t corner_count;
    // The outline in metres, of either winding, not crossing itself.
    const struct ThrongVec2 *corners;
    // Picks the floor where several lie under the outline: the nearest to this height in metres. Default 0.
    float height;
    // What a metre walked here costs a route, 0.1 to 1,000. Other ground costs 1. Default 1.
    float cost;
    // How crowded it is meant to be, 0 to 1. It weighs the region's part of the spots, and draws extraverts.
    // Default 0.6.
    float density;
    // How many spots it has, 0 to 1,000,000. Default `THRONG_SHARED`.
    uint32_t spot_count;
    // The least distance from a spot to a wall or obstacle, in metres, 0 to 5. Default 0.3.
    float clearance;
    // How many seats there are, 0 to 10,000. Default 0.
    uint32_t seat_count;
    // Points within the outline. Whoever takes a spot goes to the free seat nearest to it. Default null.
    const struct ThrongVec2 *seats;
    // What it offers to interests and needs. Default null.
    const struct ThrongTopic *functions;
    // How many functions there are, 0 to 64. Default 0.
    uint32_t function_count;
    // Must be 0.
    uint32_t reserved;
    // What people face on its spots and seats. Default: its attractor. Without one, sitters face across their row
    // towards the open floor, and others their companions or its middle.
    struct ThrongOrientation orientation;
    // A heading for each seat in place of `orientation`, in radians counter-clockwise from +x, -1,000 to 1,000.
    // Default null.
    const float *seat_headings;
    // The corners of the line in which people wait when it is full, from its head, in metres. Default null: it lays
    // itself out.
    const struct ThrongVec2 *line;
    // How many headings there are: 0, or as many as seats. Default 0.
    uint32_t seat_heading_count;
    // How many corners the line has, 0 to 256. Default 0.
    uint32_t line_count;
    // 1 if people come only to see to a need. Nobody then chooses it to stay in, or visits its attractors by desire.
    // Default 0.
    uint32_t needs_only;
    // Must be 0.
    uint32_t reserved_too;
} ThrongRegionDef;

// Settings that last for a world's life.
typedef struct ThrongWorldDef {
    // Set by `throng_world_def_init`.
    uint32_t size;
    // Threads that share a step, 0 to 256: 1 starts none, 0 takes one per core. Default 1.
    uint32_t threads;
    // Seeds every random choice. Default 1.
    uint64_t seed;
    // A `ThrongSimdLevel` that this processor has. Default `THRONG_SIMD_LEVEL_AUTO`.
    uint32_t simd;
    // Inner steps per simulated second, 10 to 240. Default 30.
    uint32_t step_rate;
    // Most inner steps that one call takes to catch up, 1 to 1,000. Further time is dropped. Default 4.
    uint32_t max_steps_per_call;
    // Route-search work per inner step, in triangles visited, 100 to 1,000,000,000. Each agent in the world
    // adds 7 to it. Default 20,000.
    uint32_t route_budget;
} ThrongWorldDef;

// Facts about the scene that a world came from.
typedef struct ThrongSceneInfo {
    // How long it asks to be run, in seconds, or `THRONG_UNSET`.
    float seconds;
    // The world's inner steps per second.
    uint32_t step_rate;
    // How many things in it are allowed but look like mistakes.
    uint32_t warning_count;
} ThrongSceneInfo;

// One sort of person in a crowd. Each number of a new agent is drawn evenly between `low` and `high`; whatever is
// not a quantity (goal, personality, layers, user data), or is unset in `high`, comes from `low`. Their
// positions are ignored.
typedef struct ThrongCategoryDef {
    // Set by `throng_category_def_init`.
    uint32_t size;
    // Its part of the crowd, 0 to 1,000,000, relative to the other shares. Categories take turns, so the mix is
    // exact. Default 1.
    float share;
    // The least of each number. Default null: a default agent.
    const struct ThrongAgentDef *low;
    // The greatest of each number. Default null: the same as `low`.
    const struct ThrongAgentDef *high;
    // The standard deviations, 0 to 10, of Gaussians about the OCEAN factors of `low`. All 0 at first.
    struct ThrongOcean ocean_deviation;
    // How many traits there are, 0 to 11. Default 0.
    uint32_t trait_count;
    // Gaussians from which each agent draws its personality, in place of that of `low`. Default null.
    const struct ThrongTraitLevel *traits;
    // The least members, 1 to 1,000, of the groups in which its agents come; with both sizes 0 they come alone. The
    // sizes take turns. A group appears at once, shares a deadline, and is removed with its last member. Default 0.
    uint32_t min_group_size;
    // The most members, from `min_group_size` to 1,000. Default 0.
    uint32_t max_group_size;
} ThrongCategoryDef;

// Puts a crowd in a region: `count` agents at once when `rate` is 0, else `rate` a second up to `count`.
typedef struct ThrongSpawnerDef {
    // Set by `throng_spawner_def_init`.
    uint32_t size;
    // How many agents it places in all. Default `THRONG_ENDLESS`, which needs a rate.
    uint32_t count;
    // Where it places them. It stops if this region, or what a goal names, is removed.
    ThrongRegionId region;
    // Agents per second, evenly spaced, 0 to 10,000. Default 0.
    float rate;
    // The world time at which it begins, in seconds, 0 to 10,000,000. Default 0.
    float start;
    // 1 to put agents on the region's free spots, which it must have, rather than at random. Default 0.
    uint32_t on_spots;
    // How many categories there are, 0 to 256. Default 0.
    uint32_t category_count;
    // The sorts of people that it mixes. Default null: default agents.
    const struct ThrongCategoryDef *categories;
} ThrongSpawnerDef;

// A place to stand, or a seat.
typedef struct ThrongSpot {
    // The agent that is there, on its way, or away to see to a need; or 0.
    ThrongAgentId holder;
    // On the ground.
    struct ThrongVec3 position;
    // Always 0.
    uint32_t reserved;
} ThrongSpot;

// The spot that an agent is bound for or standing on: that of a need, or else that of its goal.
typedef struct ThrongReservation {
    // The region, or 0 if the agent holds no spot.
    ThrongRegionId region;
    // An index into the region's spots, or `THRONG_NO_INDEX`.
    uint32_t spot;
    // An index into its seats, or `THRONG_NO_INDEX`.
    uint32_t seat;
    // Where the agent goes: the seat, or else the spot.
    struct ThrongVec3 position;
    // 1 if it is there for a need, else 0.
    uint32_t for_need;
    // That need's keyword.
    uint32_t keyword;
    // Always 0.
    uint32_t reserved;
} ThrongReservation;

// Facts about a world.
typedef struct ThrongWorldInfo {
    // The ground's origin. Add it to a position to get the level's own coordinates.
    struct ThrongDVec3 origin;
    // Simulated seconds at the end of the last inner step.
    double time;
    // Inner steps taken.
    uint64_t step_count;
    // Agents in the world.
    uint64_t agent_count;
    // Threads that share a step.
    uint32_t threads;
    // The level in use, never `THRONG_SIMD_LEVEL_AUTO`.
    ThrongSimdLevel simd;
} ThrongWorldInfo;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The library's `THRONG_ABI_VERSION`. A host can use any library whose version is at least its header's.
uint32_t throng_abi_version(void);

// Reads what one agent is doing. `throng_agents_read` reads everybody's.
ThrongStatus throng_agent_get_activity(const struct ThrongWorld *world,
                                       ThrongAgentId agent,
                                       struct ThrongAgentActivity *activity);

// Reads up to `capacity` of the places in which people stand in an attractor's line, from its head, and how many there
// are.
ThrongStatus throng_attractor_read_line(const struct ThrongWorld *world,
                                        ThrongAttractorId attractor,
                                        struct ThrongVec3 *places,
                                        uint32_t capacity,
                                        uint32_t *count);

// The same for those who wait at a region to see to a need.
ThrongStatus throng_region_read_line(const struct ThrongWorld *world,
                                     ThrongRegionId region,
                                     struct ThrongVec3 *places,
                                     uint32_t capacity,
                                     uint32_t *count);

// Spawns `count` agents, or none if any def is faulty. `agents`, which may be null, gets their ids.
ThrongStatus throng_agents_spawn(struct ThrongWorld *world,
                                 const struct ThrongAgentDef *defs,
                                 uint32_t count,
                                 ThrongAgentId *agents);

// Removes `count` agents, or none if any id is stale.
ThrongStatus throng_agents_remove(struct ThrongWorld *world, const ThrongAgentId *agents, uint32_t count);

// Reads every agent into the host's arrays: in spawn order until an agent has been removed, after which new agents
// fill the gaps.
ThrongStatus throng_agents_read(const struct ThrongWorld *world,
                                const struct ThrongAgentBuffers *buffers,
                                uint32_t *count);

// Reads one agent. `size` is `sizeof *info`.
ThrongStatus throng_agent_get_info(const struct ThrongWorld *world,
                                   ThrongAgentId agent,
                                   struct ThrongAgentInfo *info,
                                   uint32_t size);

// Reads where an agent is going and how far that is. `size` is `sizeof *progress`.
ThrongStatus throng_agent_get_progress(const struct ThrongWorld *world,
                                       ThrongAgentId agent,
                                       struct ThrongProgress *progress,
                                       uint32_t size);

// Reads an agent's settings as they were given, before its personality scales them. `size` is `sizeof *settings`.
ThrongStatus throng_agent_get_settings(const struct ThrongWorld *world,
                                       ThrongAgentId agent,
                                       struct ThrongAgentSettings *settings,
                                       uint32_t size);

// Reads an agent's goal.
ThrongStatus throng_agent_get_goal(const struct ThrongWorld *world, ThrongAgentId agent, struct ThrongGoal *goal);

// Fills `settings` with the defaults. `size` is `sizeof *settings`.
ThrongStatus throng_agent_settings_init(struct ThrongAgentSettings *settings, uint32_t size);

// Fills `def` with the defaults. `size` is `sizeof *def`.
ThrongStatus throng_agent_def_init(struct ThrongAgentDef *def, uint32_t size);

// Fills `def` with the defaults. `size` is `sizeof *def`.
ThrongStatus throng_attractor_def_init(struct ThrongAttractorDef *def, uint32_t size);

// Adds an attractor. `attractor`, which may be null, gets its id.
ThrongStatus throng_attractor_add(struct ThrongWorld *world,
                                  const struct ThrongAttractorDef *def,
                                  ThrongAttractorId *attractor);

// Reads an attractor's def. `size` is `sizeof *def`. Its line is the world's, and lasts until the next call that takes
// a non-const world.
ThrongStatus throng_attractor_get(const struct ThrongWorld *world,
                                  ThrongAttractorId attractor,
                                  struct ThrongAttractorDef *def,
                                  uint32_t size);

// Replaces all of an attractor's def. It keeps its id. If it has moved, its visits end and those on their way go to
// the new place.
ThrongStatus throng_attractor_set(struct ThrongWorld *world,
                                  ThrongAttractorId attractor,
                                  const struct ThrongAttractorDef *def);

// Removes an attractor. Visits to it end.
ThrongStatus throng_attractor_remove(struct ThrongWorld *world, ThrongAttractorId attractor);

// Reads how many are at an attractor, and how many have been. `size` is `sizeof *attendance`.
ThrongStatus throng_attractor_get_attendance(const struct ThrongWorld *world,
                                             ThrongAttractorId attractor,
                                             struct ThrongAttendance *attendance,
                                             uint32_t size);

// Sets every array in `buffers` to null. `size` is `sizeof *buffers`.
ThrongStatus throng_agent_buffers_init(struct ThrongAgentBuffers *buffers, uint32_t size);

// Fills `def` with the defaults. `size` is `sizeof *def`.
ThrongStatus throng_transform_def_init(struct ThrongTransformDef *def, uint32_t size);

// Fills `character` with the defaults. `size` is `sizeof *character`.
ThrongStatus throng_character_init(struct ThrongCharacter *character, uint32_t size);

// The built-in need for one of the `THRONG_KEYWORD_` constants.
ThrongStatus throng_need_from_keyword(uint32_t keyword, struct ThrongNeed *need);

// Reads an agent's character, with its needs at their present levels. `size` is `sizeof *character`. Its arrays
// are the world's, and last until the next call of this function.
ThrongStatus throng_agent_get_character(struct ThrongWorld *world,
                                        ThrongAgentId agent,
                                        struct ThrongCharacter *character,
                                        uint32_t size);

// Replaces an agent's character. If its factors, interests or rules differ, one that chose its region chooses again.
ThrongStatus throng_agent_set_character(struct ThrongWorld *world,
                                        ThrongAgentId agent,
                                        const struct ThrongCharacter *character);

// Gives `agents[i]` the goal `goals[i]`, for `count` agents, or changes none if any id or goal is faulty.
ThrongStatus throng_agents_set_goals(struct ThrongWorld *world,
                                     const ThrongAgentId *agents,
                                     const struct ThrongGoal *goals,
                                     uint32_t count);

// Replaces all of an agent's settings. To change one, start from `throng_agent_get_settings`.
ThrongStatus throng_agent_set_settings(struct ThrongWorld *world,
                                       ThrongAgentId agent,
                                       const struct ThrongAgentSettings *settings);

// Replaces the host's value for an agent.
ThrongStatus throng_agent_set_user_data(struct ThrongWorld *world, ThrongAgentId agent, uint64_t user_data);

// Replaces an agent's desires, 0 to 256 of them, and its deadline: a world time in seconds, or `THRONG_UNSET`.
ThrongStatus throng_agent_set_desires(struct ThrongWorld *world,
                                      ThrongAgentId agent,
                                      const struct ThrongDesire *desires,
                                      uint32_t desire_count,
                                      float deadline);

// Puts an agent at rest on the ground nearest to `position`, which must be within 2 m. It keeps its goal and finds a
// new route. `heading` is in radians counter-clockwise from +x, or `THRONG_UNSET`.
ThrongStatus throng_agent_teleport(struct ThrongWorld *world,
                                   ThrongAgentId agent,
                                   const struct ThrongVec3 *position,
                                   float heading);

// Moves an agent by `offset`, up to 100 m, sliding along walls. It keeps its route.
ThrongStatus throng_agent_nudge(struct ThrongWorld *world, ThrongAgentId agent, const struct ThrongVec2 *offset);

// Puts an agent exactly at `position`, on the ground or not, keeping its goal and velocity: for physics, root motion
// or an animation on a link. Off the ground it is `THRONG_AGENT_STATE_OFF_MESH`, and walks back.
ThrongStatus throng_agent_place(struct ThrongWorld *world, ThrongAgentId agent, const struct ThrongVec3 *position);

// Adds a velocity, up to 50 m/s, that dies away at the agent's acceleration. Walls and bodies stop it.
ThrongStatus throng_agent_knock_back(struct ThrongWorld *world, ThrongAgentId agent, const struct ThrongVec2 *velocity);

// Stops an agent where it is (1), or lets it go on to its goal (0).
ThrongStatus throng_agent_set_paused(struct ThrongWorld *world, ThrongAgentId agent, uint32_t paused);

// Ends an agent's crossing of a host-driven link.
ThrongStatus throng_agent_finish_link(struct ThrongWorld *world, ThrongAgentId agent);

// Reads what the last inner step cost, by phase. `size` is `sizeof *timings`.
ThrongStatus throng_world_get_timings(const struct ThrongWorld *world, struct ThrongTimings *timings, uint32_t size);

// Replaces the points of interest, of which there may be 256. With none, as at first, every agent moves in every
// step. They are simulation input: peers in lockstep must set the same ones.
ThrongStatus throng_world_set_points_of_interest(struct ThrongWorld *world,
                                                 const struct ThrongPointOfInterest *points,
                                                 uint32_t count);

// Reads the points of interest as they were last set.
ThrongStatus throng_world_read_points_of_interest(const struct ThrongWorld *world,
                                                  struct ThrongPointOfInterest *points,
                                                  uint32_t capacity,
                                                  uint32_t *count);

// Fills `def` with the defaults. `size` is `sizeof *def`.
ThrongStatus throng_cvt_def_init(struct ThrongCvtDef *def, uint32_t size);

// Writes `site_count` random sites within the polygon, spread evenly enough to relax quickly.
ThrongStatus throng_cvt_scatter(const struct ThrongCvtDef *def,
                                uint64_t seed,
                                struct ThrongVec2 *sites,
                                uint32_t site_count);

// Moves each site to the centroid of its own cell, or to the nearest point of the polygon if that centroid is
// outside it. `report` may be null; `size` is `sizeof *report`.
ThrongStatus throng_cvt_relax(const struct ThrongCvtDef *def,
                              struct ThrongVec2 *sites,
                              uint32_t site_count,
                              struct ThrongCvtReport *report,
                              uint32_t size);

// Writes the integrals over each site's cell, clipped to the polygon, to `site_count` cells.
ThrongStatus throng_cvt_evaluate(const struct ThrongCvtDef *def,
                                 const struct ThrongVec2 *sites,
                                 uint32_t site_count,
                                 struct ThrongCell *cells);

// Reads up to `capacity` edges of the sites' cells, clipped to the polygon, and how many there are.
ThrongStatus throng_cvt_read_cells(const struct ThrongCvtDef *def,
                                   const struct ThrongVec2 *sites,
                                   uint32_t site_count,
                                   struct ThrongCellEdge *cell_edges,
                                   uint32_t capacity,
                                   uint32_t *count);

// Takes up to `capacity` events, oldest first, and sets `count` to how many it took. The rest wait: call again until
// `count` is less than `capacity`. `size` is `sizeof *events`. Beyond 65,536 waiting events plus 4 per agent, the
// oldest are dropped.
ThrongStatus throng_world_poll_events(struct ThrongWorld *world,
                                      struct ThrongEvent *events,
                                      uint32_t size,
                                      uint32_t capacity,
                                      uint32_t *count);

// Says what an agent faces at its present goal, or where it stands if it has none. Another goal ends that.
ThrongStatus throng_agent_set_facing(struct ThrongWorld *world,
                                     ThrongAgentId agent,
                                     const struct ThrongOrientation *orientation);

// Reads what an agent faces at its goal.
ThrongStatus throng_agent_get_facing(const struct ThrongWorld *world,
                                     ThrongAgentId agent,
                                     struct ThrongOrientation *orientation);

// Turns an agent that stands or sits, whatever it is doing there, until it next sets out. It takes a moment.
ThrongStatus throng_agent_turn(struct ThrongWorld *world,
                               ThrongAgentId agent,
                               const struct ThrongOrientation *orientation);

// Fills `def` with the defaults. `size` is `sizeof *def`.
ThrongStatus throng_ground_def_init(struct ThrongGroundDef *def, uint32_t size);

// Makes ground from outlines, each followed by its holes. Level polygons that overlap are merged.
// `def` may be null for the defaults.
ThrongStatus throng_ground_create_from_polygons(const struct ThrongGroundDef *def,
                                                const struct ThrongRing *rings,
                                                uint32_t ring_count,
                                                struct ThrongGround **ground);

// Makes ground from an engine's triangles, of either winding. `indices` holds three vertex numbers for each
// triangle. `def` may be null for the defaults.
ThrongStatus throng_ground_create_from_triangles(const struct ThrongGroundDef *def,
                                                 const struct ThrongDVec3 *vertices,
                                                 uint32_t vertex_count,
                                                 const uint32_t *indices,
                                                 uint32_t triangle_count,
                                                 struct ThrongGround **ground);

// Makes ground from polygons in well-known text, such as `POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))`.
// `def` may be null for the defaults.
ThrongStatus throng_ground_create_from_wkt(const struct ThrongGroundDef *def,
                                           const char *text,
                                           struct ThrongGround **ground);

// Makes ground from a .wkt file, or from an .obj file whose plane is (x, z). `def` may be null for the defaults.
ThrongStatus throng_ground_create_from_file(const struct ThrongGroundDef *def,
                                            const char *path,
                                            struct ThrongGround **ground);

// Frees a ground. Worlds made on it are not affected. Null does nothing.
ThrongStatus throng_ground_destroy(struct ThrongGround *ground);

// Reads the ground's origin, area and counts. `size` is `sizeof *info`.
ThrongStatus throng_ground_get_info(const struct ThrongGround *ground, struct ThrongGroundInfo *info, uint32_t size);

// Reads the walking surface.
ThrongStatus throng_ground_read_triangles(const struct ThrongGround *ground,
                                          struct ThrongTriangle *triangles,
                                          uint32_t capacity,
                                          uint32_t *count);

// Finds the height of the lowest floor at a point, or failing that of the nearest ground, in metres.
ThrongStatus throng_ground_get_lowest_height(const struct ThrongGround *ground,
                                             const struct ThrongVec2 *point,
                                             float *height);

// Fills `def` with the defaults. `size` is `sizeof *def`.
ThrongStatus throng_group_def_init(struct ThrongGroupDef *def, uint32_t size);

// Adds a group, which lasts until it is removed. `def` may be null for the defaults. `group` gets its id.
ThrongStatus throng_group_add(struct ThrongWorld *world, const struct ThrongGroupDef *def, ThrongGroupId *group);

// Reads a group's def. `size` is `sizeof *def`.
ThrongStatus throng_group_get(const struct ThrongWorld *world,
                              ThrongGroupId group,
                              struct ThrongGroupDef *def,
                              uint32_t size);

// Replaces all of a group's def. It keeps its id and its members.
ThrongStatus throng_group_set(struct ThrongWorld *world, ThrongGroupId group, const struct ThrongGroupDef *def);

// Removes a group. Its members carry on alone.
ThrongStatus throng_group_remove(struct ThrongWorld *world, ThrongGroupId group);

// Makes an agent a member of a group, or changes its loyalty, 0 to 1. An agent can be in 16 groups, and a group can
// have 10,000 members.
ThrongStatus throng_agent_join_group(struct ThrongWorld *world,
                                     ThrongAgentId agent,
                                     ThrongGroupId group,
                                     float loyalty);

// Takes an agent out of a group, if it is in it.
ThrongStatus throng_agent_leave_group(struct ThrongWorld *world, ThrongAgentId agent, ThrongGroupId group);

// Reads up to `capacity` of an agent's groups, and how many there are.
ThrongStatus throng_agent_read_groups(const struct ThrongWorld *world,
                                      ThrongAgentId agent,
                                      struct ThrongMembership *memberships,
                                      uint32_t capacity,
                                      uint32_t *count);

// Reads up to `capacity` of the world's groups, those that spawners made too, and how many there are.
ThrongStatus throng_world_read_groups(const struct ThrongWorld *world,
                                      ThrongGroupId *groups,
                                      uint32_t capacity,
                                      uint32_t *count);

// Reads up to `capacity` of a group's members, in the order that they joined, and how many there are.
ThrongStatus throng_group_read_members(const struct ThrongWorld *world,
                                       ThrongGroupId group,
                                       ThrongAgentId *members,
                                       uint32_t capacity,
                                       uint32_t *count);

// Reads a group's leader, size and cell. `size` is `sizeof *info`.
ThrongStatus throng_group_get_info(const struct ThrongWorld *world,
                                   ThrongGroupId group,
                                   struct ThrongGroupInfo *info,
                                   uint32_t size);

// Reads up to `capacity` corners of a group's cell, and how many there are. It is convex and counter-clockwise, with
// a chord for each 15 degrees of arc. Walls do not cut it.
ThrongStatus throng_group_read_cell(const struct ThrongWorld *world,
                                    ThrongGroupId group,
                                    struct ThrongVec2 *corners,
                                    uint32_t capacity,
                                    uint32_t *count);

// Fills a grid with the group whose cell holds the middle of each square, or 0, on the floor at the height of
// `corner`. The squares are `spacing` metres wide, 0.001 to 1,000. `labels` holds `rows` rows of `columns` each, at
// most 2^28 in all, which go along +x and follow each other along +y from `corner`.
ThrongStatus throng_world_label_groups(const struct ThrongWorld *world,
                                       const struct ThrongVec3 *corner,
                                       float spacing,
                                       uint32_t columns,
                                       uint32_t rows,
                                       ThrongGroupId *labels);

// Fills `settings` with the defaults. `size` is `sizeof *settings`.
ThrongStatus throng_behavior_settings_init(struct ThrongBehaviorSettings *settings, uint32_t size);

// Reads the settings for influence maps and groups. `size` is `sizeof *settings`.
ThrongStatus throng_world_get_behavior(const struct ThrongWorld *world,
                                       struct ThrongBehaviorSettings *settings,
                                       uint32_t size);

// Changes the settings for influence maps and groups.
ThrongStatus throng_world_set_behavior(struct ThrongWorld *world, const struct ThrongBehaviorSettings *settings);

// Sets the share, -1 to 1,000, by which a visit to the kind `visited` changes the desire for the kind `desired`.
// `THRONG_UNSET` restores the default: 0 for another kind and -0.5 for the same, or -1 for the same if the agent has
// a goal but no deadline.
ThrongStatus throng_world_set_visit_effect(struct ThrongWorld *world, uint32_t visited, uint32_t desired, float rate);

// Fills `def` with the defaults. `size` is `sizeof *def`.
ThrongStatus throng_schedule_def_init(struct ThrongScheduleDef *def, uint32_t size);

// Adds a schedule. Those that overlap all apply. `schedule`, which may be null, gets its id.
ThrongStatus throng_schedule_add(struct ThrongWorld *world,
                                 const struct ThrongScheduleDef *def,
                                 ThrongScheduleId *schedule);

// Reads a schedule's def. `size` is `sizeof *def`.
ThrongStatus throng_schedule_get(const struct ThrongWorld *world,
                                 ThrongScheduleId schedule,
                                 struct ThrongScheduleDef *def,
                                 uint32_t size);

// Removes a schedule.
ThrongStatus throng_schedule_remove(struct ThrongWorld *world, ThrongScheduleId schedule);

// Reads up to `capacity` of an agent's desires as its visits have left them, and how many there are. `deadline`,
// which may be null, gets its deadline or `THRONG_UNSET`.
ThrongStatus throng_agent_read_desires(const struct ThrongWorld *world,
                                       ThrongAgentId agent,
                                       struct ThrongDesire *desires,
                                       uint32_t capacity,
                                       uint32_t *count,
                                       float *deadline);

// Changes how strongly an agent's goal draws it away from attractors, 0 to 1.
ThrongStatus throng_agent_set_destination_desire(struct ThrongWorld *world, ThrongAgentId agent, float desire);

// Reads an agent's top influences as they are now: those that it acts on and then the strongest, up to `capacity`.
// `count` gets how many were written. Asking changes nothing that agents do.
ThrongStatus throng_agent_read_influences(struct ThrongWorld *world,
                                          ThrongAgentId agent,
                                          struct ThrongInfluence *influences,
                                          uint32_t capacity,
                                          uint32_t *count);

// Makes the decisions and finds the routes that the next steps would otherwise spread over their budgets. Call it
// behind a loading screen after spawning a crowd with desires, so that everybody sets out in the first step. It does
// at most 5,000 steps' worth of that work, and no time passes. Loading a scene with attractors includes it.
ThrongStatus throng_world_prepare(struct ThrongWorld *world);

// Fills `def` with the defaults. `size` is `sizeof *def`.
ThrongStatus throng_link_def_init(struct ThrongLinkDef *def, uint32_t size);

// Adds a link. `link`, which may be null, gets its id.
ThrongStatus throng_link_add(struct ThrongWorld *world, const struct ThrongLinkDef *def, ThrongLinkId *link);

// Reads a link's def, with its ends on the ground. `size` is `sizeof *def`.
ThrongStatus throng_link_get(const struct ThrongWorld *world,
                             ThrongLinkId link,
                             struct ThrongLinkDef *def,
                             uint32_t size);

// Removes a link.
ThrongStatus throng_link_remove(struct ThrongWorld *world, ThrongLinkId link);

// Reads up to `capacity` of the world's regions, and how many there are. They come in the order of adding until
// one is removed; a later one then takes its place. So it is with the other lists of a world's things.
ThrongStatus throng_world_read_regions(const struct ThrongWorld *world,
                                       ThrongRegionId *regions,
                                       uint32_t capacity,
                                       uint32_t *count);

// Reads up to `capacity` of the world's attractors, and how many there are.
ThrongStatus throng_world_read_attractors(const struct ThrongWorld *world,
                                          ThrongAttractorId *attractors,
                                          uint32_t capacity,
                                          uint32_t *count);

// Reads up to `capacity` of the world's obstacles and doors, and how many there are.
ThrongStatus throng_world_read_obstacles(const struct ThrongWorld *world,
                                         ThrongObstacleId *obstacles,
                                         uint32_t capacity,
                                         uint32_t *count);

// Reads up to `capacity` of the world's links, and how many there are.
ThrongStatus throng_world_read_links(const struct ThrongWorld *world,
                                     ThrongLinkId *links,
                                     uint32_t capacity,
                                     uint32_t *count);

// Reads up to `capacity` of the world's spawners, those that have finished too, and how many there are.
ThrongStatus throng_world_read_spawners(const struct ThrongWorld *world,
                                        ThrongSpawnerId *spawners,
                                        uint32_t capacity,
                                        uint32_t *count);

// Reads up to `capacity` of the world's schedules, and how many there are.
ThrongStatus throng_world_read_schedules(const struct ThrongWorld *world,
                                         ThrongScheduleId *schedules,
                                         uint32_t capacity,
                                         uint32_t *count);

// The name of a `ThrongAgentState`, such as `off_mesh`, or `unknown`. The text is static.
const char *throng_agent_state_name(uint32_t state);

// The name of a `ThrongActivityKind`, such as `meeting_need`, or `unknown`. The text is static.
const char *throng_activity_kind_name(uint32_t kind);

// The name of a `ThrongEventKind`, such as `visit_started`, or `unknown`. The text is static.
const char *throng_event_kind_name(uint32_t kind);

// The name of a `ThrongPersonality`, such as `shy`, or `unknown`. The text is static.
const char *throng_personality_name(uint32_t personality);

// The name of a `ThrongSimdLevel`, such as `avx2`, or `unknown`. The text is static.
const char *throng_simd_level_name(uint32_t level);

// Fills `def` with the defaults. `size` is `sizeof *def`.
ThrongStatus throng_obstacle_def_init(struct ThrongObstacleDef *def, uint32_t size);

// Adds an obstacle. `obstacle`, which may be null, gets its id.
ThrongStatus throng_obstacle_add(struct ThrongWorld *world,
                                 const struct ThrongObstacleDef *def,
                                 ThrongObstacleId *obstacle);

// Reads an obstacle's def, with its current position and open state. `size` is `sizeof *def`. Its arrays are the
// world's, and last until the next call that takes a non-const world.
ThrongStatus throng_obstacle_get(const struct ThrongWorld *world,
                                 ThrongObstacleId obstacle,
                                 struct ThrongObstacleDef *def,
                                 uint32_t size);

// Replaces all of an obstacle's def. It keeps its id.
ThrongStatus throng_obstacle_set(struct ThrongWorld *world,
                                 ThrongObstacleId obstacle,
                                 const struct ThrongObstacleDef *def);

// Removes an obstacle.
ThrongStatus throng_obstacle_remove(struct ThrongWorld *world, ThrongObstacleId obstacle);

// Sets an obstacle's position, its rotation in radians and its velocity in m/s: the per-frame call for a player or a
// vehicle.
ThrongStatus throng_obstacle_move(struct ThrongWorld *world,
                                  ThrongObstacleId obstacle,
                                  const struct ThrongVec3 *position,
                                  float rotation,
                                  const struct ThrongVec2 *velocity);

// Opens (1) or shuts (0) an obstacle that serves as a door.
ThrongStatus throng_obstacle_set_open(struct ThrongWorld *world, ThrongObstacleId obstacle, uint32_t open);

// Begins `throng_world_step` on a thread of the world's own, and returns at once; the results are the same. Until
// `throng_world_finish_step`, every other call on the world gives `THRONG_STATUS_STEPPING`, except
// `throng_world_destroy`, which waits for the step. The first call starts the thread.
ThrongStatus throng_world_begin_step(struct ThrongWorld *world, float seconds);

// Waits for the step that `throng_world_begin_step` began; without one it does nothing. `steps`, which may be null,
// gets how many inner steps it took.
ThrongStatus throng_world_finish_step(struct ThrongWorld *world, uint32_t *steps);

// Begins to bake a background crowd, and gives up any bake under way. The crowd keeps clear of the ground's edges,
// and of the obstacles and pinned agents that now stand still and shut. Call `throng_patches_continue_bake` next.
ThrongStatus throng_patches_begin_bake(struct ThrongWorld *world, const struct ThrongPatchesDef *def);

// Does a step of the bake, a fraction of a second at the default cell size. `progress` gets a number from 0 to 1;
// at 1 the new crowd has replaced the old. The world may be stepped between calls.
ThrongStatus throng_patches_continue_bake(struct ThrongWorld *world, float *progress);

// Removes the background crowd, and gives up any bake.
ThrongStatus throng_patches_clear(struct ThrongWorld *world);

// Writes the background crowd as bytes, with its ids and edits. Ask with a capacity of 0 to learn the count.
ThrongStatus throng_patches_save(const struct ThrongWorld *world, uint8_t *bytes, uint32_t capacity, uint32_t *count);

// Replaces the background crowd with one that was saved on the same ground.
ThrongStatus throng_patches_load(struct ThrongWorld *world, const uint8_t *bytes, uint32_t count);

// Reads facts about the background crowd. `size` is `sizeof *info`.
ThrongStatus throng_patches_get_info(const struct ThrongWorld *world, struct ThrongPatchesInfo *info, uint32_t size);

// Sets the background crowd's time, and so its time of day: 0 to 1,000,000,000 seconds. The crowd jumps there.
ThrongStatus throng_patches_set_time(struct ThrongWorld *world, double time);

// Measures every cell, row by row, against one of the maps. `size` is `sizeof *reports`.
ThrongStatus throng_patches_read_reports(const struct ThrongWorld *world,
                                         uint32_t map,
                                         struct ThrongCellReport *reports,
                                         uint32_t size,
                                         uint32_t capacity,
                                         uint32_t *count);

// Paints on the density map. `rebuilt`, which may be null, gets the number of cells rebuilt. People in those may be
// replaced on the spot; whoever is not keeps their id.
ThrongStatus throng_patches_paint(struct ThrongWorld *world, const struct ThrongBrush *brush, uint32_t *rebuilt);

// Like `throng_patches_paint`, from an array. Cells whose values stay the same cost nothing.
ThrongStatus throng_patches_set_density(struct ThrongWorld *world,
                                        const struct ThrongDensityBlock *block,
                                        uint32_t *rebuilt);

// Stretches a PNG file's bytes over a grid, with its top at the last row, and fills `density`, which has room for
// `columns * rows` values. Black is 0, and white is `white` persons per square metre, 0 to 4.
ThrongStatus throng_density_from_png(const uint8_t *bytes,
                                     uint32_t count,
                                     uint32_t columns,
                                     uint32_t rows,
                                     float white,
                                     float *density);

// Reads the background crowd into the same arrays as agents, in no lasting order. Ids are `ThrongWalkerId`s, user
// data is 0, and the state is moving or idle. `time`, 0 to 1,000,000,000 seconds, may be null for the instant that
// `throng_agents_read` shows. `view` limits it to those whose centres are inside, and may be null for everybody.
ThrongStatus throng_walkers_read(const struct ThrongWorld *world,
                                 const double *time,
                                 const struct ThrongRect *view,
                                 const struct ThrongAgentBuffers *buffers,
                                 uint32_t *count);

// Takes somebody out of the background crowd for good, and spawns an agent with their position, velocity and
// heading. `def` gives the rest, and may be null for the defaults. `agent`, which may be null, gets its id.
ThrongStatus throng_walker_promote(struct ThrongWorld *world,
                                   ThrongWalkerId walker,
                                   const struct ThrongAgentDef *def,
                                   ThrongAgentId *agent);

// Fills `map` with the defaults. `size` is `sizeof *map`.
ThrongStatus throng_density_map_init(struct ThrongDensityMap *map, uint32_t size);

// Fills `area` with the defaults. `size` is `sizeof *area`.
ThrongStatus throng_standing_area_init(struct ThrongStandingArea *area, uint32_t size);

// Fills `def` with the defaults. `size` is `sizeof *def`.
ThrongStatus throng_patches_def_init(struct ThrongPatchesDef *def, uint32_t size);

// Fills `brush` with the defaults. `size` is `sizeof *brush`.
ThrongStatus throng_brush_init(struct ThrongBrush *brush, uint32_t size);

// Fills `block` with the defaults. `size` is `sizeof *block`.
ThrongStatus throng_density_block_init(struct ThrongDensityBlock *block, uint32_t size);

// The parameters of a `ThrongPersonality`.
ThrongStatus throng_gait_from_preset(uint32_t personality, struct ThrongGait *gait);

// The gait, within range and near the neutral one, that comes closest to showing up to 11 traits. Name a trait at
// level 0 to hold it down. Not every wish can be met: check with `throng_gait_get_trait`.
ThrongStatus throng_gait_from_traits(const struct ThrongTraitLevel *traits, uint32_t count, struct ThrongGait *gait);

// A gait for OCEAN factors, by a bridge that is Throng's own.
ThrongStatus throng_gait_from_ocean(const struct ThrongOcean *ocean, struct ThrongGait *gait);

// The weighted mean of 1 to 64 gaits. Weights are 0 to 1,000,000, and not all 0.
ThrongStatus throng_gait_blend(const struct ThrongGait *gaits,
                               const float *weights,
                               uint32_t count,
                               struct ThrongGait *gait);

// How much of the `ThrongTrait` `which` viewers would see in a gait.
ThrongStatus throng_gait_get_trait(const struct ThrongGait *gait, uint32_t which, float *level);

// Finds the point of the ground that is nearest to `point`.
ThrongStatus throng_query_nearest_point(struct ThrongWorld *world,
                                        const struct ThrongVec3 *point,
                                        struct ThrongVec3 *nearest);

// Finds the shortest way for a body of `radius` metres, 0 to 5. `points` gets the start, each corner that the way
// bends round, and the end; a walker passes the corners at its radius. `size` is `sizeof *info`. Both `info` and
// `count` are written even when the points do not fit.
ThrongStatus throng_query_path(struct ThrongWorld *world,
                               const struct ThrongVec3 *from,
                               const struct ThrongVec3 *to,
                               float radius,
                               struct ThrongPathInfo *info,
                               uint32_t size,
                               struct ThrongVec3 *points,
                               uint32_t capacity,
                               uint32_t *count);

// Finds how many seconds a body of `radius` metres, 0 to 5, needs at `speed` m/s. `seconds` is `THRONG_UNSET` when no
// path leads all the way.
ThrongStatus throng_query_travel_time(struct ThrongWorld *world,
                                      const struct ThrongVec3 *from,
                                      const struct ThrongVec3 *to,
                                      float radius,
                                      float speed,
                                      float *seconds);

// Walks a straight line over the ground until it reaches `to` or a wall. `size` is `sizeof *end`.
ThrongStatus throng_query_raycast(struct ThrongWorld *world,
                                  const struct ThrongVec3 *from,
                                  const struct ThrongVec2 *to,
                                  struct ThrongRayEnd *end,
                                  uint32_t size);

// Lists the agents whose centres lie within a sphere of `radius` metres, in id order.
ThrongStatus throng_query_agents_within(struct ThrongWorld *world,
                                        const struct ThrongVec3 *center,
                                        float radius,
                                        ThrongAgentId *agents,
                                        uint32_t capacity,
                                        uint32_t *count);

// Lists the lines of a `ThrongDebugLayer`. `agent` limits routes and neighbours to one agent; 0 takes them all.
ThrongStatus throng_query_debug_lines(struct ThrongWorld *world,
                                      uint32_t layer,
                                      ThrongAgentId agent,
                                      struct ThrongLine *lines,
                                      uint32_t capacity,
                                      uint32_t *count);

// Fills `def` with the defaults. `size` is `sizeof *def`.
ThrongStatus throng_region_def_init(struct ThrongRegionDef *def, uint32_t size);

// Adds a region. `region`, which may be null, gets its id.
ThrongStatus throng_region_add(struct ThrongWorld *world, const struct ThrongRegionDef *def, ThrongRegionId *region);

// Reads a region's def. `size` is `sizeof *def`. Its arrays are the world's, and last until the next call that takes
// a non-const world.
ThrongStatus throng_region_get(const struct ThrongWorld *world,
                               ThrongRegionId region,
                               struct ThrongRegionDef *def,
                               uint32_t size);

// Replaces all of a region's def. It keeps its id. Its spots are placed again if the change bears on them;
// no other region's are.
ThrongStatus throng_region_set(struct ThrongWorld *world, ThrongRegionId region, const struct ThrongRegionDef *def);

// Removes a region.
ThrongStatus throng_region_remove(struct ThrongWorld *world, ThrongRegionId region);

// Makes a world from a TOML or JSON scene file. `def` may be null for the defaults; a seed or other world
// setting in the scene replaces the def's.
ThrongStatus throng_world_create_from_scene_file(const struct ThrongWorldDef *def,
                                                 const char *path,
                                                 struct ThrongWorld **world);

// Like `throng_world_create_from_scene_file`, from the file's text. Paths in it are relative to `folder`, or to
// the working directory if that is null.
ThrongStatus throng_world_create_from_scene_text(const struct ThrongWorldDef *def,
                                                 const char *text,
                                                 const char *folder,
                                                 struct ThrongWorld **world);

// Does what the scene leaves to a host: drives obstacles along their paths, and ends crossings of host-driven links.
// Call it before each step, unless you do those things yourself.
ThrongStatus throng_scene_play_script(struct ThrongWorld *world);

// Reads the scene's length, step rate and number of warnings. `size` is `sizeof *info`.
ThrongStatus throng_scene_get_info(const struct ThrongWorld *world, struct ThrongSceneInfo *info, uint32_t size);

// Looks up the id behind a name in a `ThrongSceneList`. The id is stale if its thing has been removed since.
ThrongStatus throng_scene_find(const struct ThrongWorld *world, uint32_t list, const char *name, uint64_t *id);

// Reads the name at `index` in a `ThrongSceneList`, in file order. Past the end it gives `THRONG_STATUS_NOT_FOUND`.
ThrongStatus throng_scene_read_name(const struct ThrongWorld *world,
                                    uint32_t list,
                                    uint32_t index,
                                    char *text,
                                    uint32_t capacity,
                                    uint32_t *count);

// Reads a warning, with its place in the file. `index` is less than `ThrongSceneInfo.warning_count`.
ThrongStatus throng_scene_read_warning(const struct ThrongWorld *world,
                                       uint32_t index,
                                       char *text,
                                       uint32_t capacity,
                                       uint32_t *count);

// Reads the name of an agent's category, or of its spawner if that has no categories. It is empty for others.
ThrongStatus throng_scene_read_category(const struct ThrongWorld *world,
                                        ThrongAgentId agent,
                                        char *text,
                                        uint32_t capacity,
                                        uint32_t *count);

// Writes a snapshot of the whole world: its ground too, and its scene's names and script. It fails while a bake is
// under way. Ask with a capacity of 0 to learn the count, which takes as long as saving does.
ThrongStatus throng_world_save(const struct ThrongWorld *world, uint8_t *bytes, uint32_t capacity, uint32_t *count);

// Makes a world the one in a snapshot, with the ids, ground, names and script that it had. It keeps only its threads
// and SIMD level. A snapshot that is cut short, damaged or of a newer format gives `THRONG_STATUS_PARSE`.
//
// `exact`, which may be null, gets 1 if the world will go on bit for bit as the saved one does. That takes the very
// same simulation code, which is told by a hash of its source. Otherwise it gets 0: everything is there, but agents
// find their routes again.
ThrongStatus throng_world_restore(struct ThrongWorld *world, const uint8_t *bytes, uint32_t count, uint32_t *exact);

// Like `throng_world_restore`, into a new world. `def`, which may be null, gives only the threads and SIMD level.
ThrongStatus throng_world_create_from_snapshot(const struct ThrongWorldDef *def,
                                               const uint8_t *bytes,
                                               uint32_t count,
                                               uint32_t *exact,
                                               struct ThrongWorld **world);

// Fills `def` with the defaults. `size` is `sizeof *def`.
ThrongStatus throng_category_def_init(struct ThrongCategoryDef *def, uint32_t size);

// Fills `def` with the defaults. `size` is `sizeof *def`.
ThrongStatus throng_spawner_def_init(struct ThrongSpawnerDef *def, uint32_t size);

// Adds a spawner, and places whoever is due now. `spawner`, which may be null, gets its id.
ThrongStatus throng_spawner_add(struct ThrongWorld *world,
                                const struct ThrongSpawnerDef *def,
                                ThrongSpawnerId *spawner);

// Reads a spawner's def as it runs: `start` is no earlier than its adding, and it has at least one category. If it has
// stopped because something that it names is gone, its `count` is the number that it placed. `size` is `sizeof *def`.
//
// The categories, and all that they point at, are written to `storage`, and last while that is neither moved nor
// changed. `count` gets how many words they take. If that is more than `capacity`, `def` is written without categories,
// and the status is `THRONG_STATUS_BUFFER_TOO_SMALL`. The array strides by its first element's `size`, which in a newer
// library may be more than your `sizeof`.
ThrongStatus throng_spawner_get(const struct ThrongWorld *world,
                                ThrongSpawnerId spawner,
                                struct ThrongSpawnerDef *def,
                                uint32_t size,
                                uint64_t *storage,
                                uint32_t capacity,
                                uint32_t *count);

// Removes a spawner. The agents that it placed stay.
ThrongStatus throng_spawner_remove(struct ThrongWorld *world, ThrongSpawnerId spawner);

// Reads how many agents a spawner has placed so far. Those who find no room wait for it.
ThrongStatus throng_spawner_get_spawned_count(const struct ThrongWorld *world,
                                              ThrongSpawnerId spawner,
                                              uint32_t *count);

// Reads which spawner made an agent, and the index of its category there. Both are 0 if the host made it.
ThrongStatus throng_agent_get_spawner(const struct ThrongWorld *world,
                                      ThrongAgentId agent,
                                      ThrongSpawnerId *spawner,
                                      uint32_t *category);

// Shares `total` spots, 0 to 1,000,000, among the regions there are now, and places them. Regions with a count of
// their own keep it, out of the total. The others get one each and the rest by area times density. A region that
// is added or changed afterwards gets spots at the same rate, and no other region is touched.
ThrongStatus throng_world_share_spots(struct ThrongWorld *world, uint32_t total);

// Places a region's spots again, round the obstacles that stand there now. Their holders choose again.
ThrongStatus throng_region_refresh_spots(struct ThrongWorld *world, ThrongRegionId region);

// Reads up to `capacity` of a region's spots, and how many there are.
ThrongStatus throng_region_read_spots(const struct ThrongWorld *world,
                                      ThrongRegionId region,
                                      struct ThrongSpot *spots,
                                      uint32_t capacity,
                                      uint32_t *count);

// Reads up to `capacity` of a region's seats, and how many there are. A region without spots has none.
ThrongStatus throng_region_read_seats(const struct ThrongWorld *world,
                                      ThrongRegionId region,
                                      struct ThrongSpot *seats,
                                      uint32_t capacity,
                                      uint32_t *count);

// Reads up to `capacity` edges of the Voronoi cells of a region's spots, and how many there are.
ThrongStatus throng_region_read_cells(const struct ThrongWorld *world,
                                      ThrongRegionId region,
                                      struct ThrongCellEdge *cell_edges,
                                      uint32_t capacity,
                                      uint32_t *count);

// Reads which spot an agent holds. `size` is `sizeof *reservation`.
ThrongStatus throng_agent_get_reservation(const struct ThrongWorld *world,
                                          ThrongAgentId agent,
                                          struct ThrongReservation *reservation,
                                          uint32_t size);

// Why the calling thread's last failed call failed, in UTF-8; empty before the first failure. The text is the
// library's, and lasts until that thread's next failure.
const char *throng_error_message(void);

// Checks that the parts of a world agree with one another, and changes nothing. No sequence of calls should make them
// disagree: if they do, the library has a bug, and the message says what is broken. It looks at the whole world and
// may allocate, so it is for tests and debug builds.
ThrongStatus throng_world_validate(const struct ThrongWorld *world);

// 1 if this processor can run a `ThrongSimdLevel`, else 0.
uint32_t throng_simd_level_is_available(uint32_t level);

// Fills `def` with the defaults. `size` is `sizeof *def`.
ThrongStatus throng_world_def_init(struct ThrongWorldDef *def, uint32_t size);

// Makes an empty world on its own copy of `ground`. `def` may be null for the defaults.
ThrongStatus throng_world_create(const struct ThrongWorldDef *def,
                                 const struct ThrongGround *ground,
                                 struct ThrongWorld **world);

// Frees a world and joins its threads. Null does nothing. A world that another thread is in a call on is kept,
// with `THRONG_STATUS_BUSY`; no call on it may begin once this one has.
ThrongStatus throng_world_destroy(struct ThrongWorld *world);

// Advances by a frame of any length, 0 seconds or more, in fixed inner steps. The world keeps up to one step ahead,
// and positions and headings are interpolated to the host's time. `steps`, which may be null, gets how many it took.
ThrongStatus throng_world_step(struct ThrongWorld *world, float seconds, uint32_t *steps);

// Takes exactly one inner step; positions are then those at its end. For fixed-rate and lockstep hosts.
ThrongStatus throng_world_step_once(struct ThrongWorld *world);

// Reads the world's origin, clock, agent count, threads and SIMD level. `size` is `sizeof *info`.
ThrongStatus throng_world_get_info(const struct ThrongWorld *world, struct ThrongWorldInfo *info, uint32_t size);

// Hashes the simulation's state. The same library version, seed and calls give the same hash on any thread count
// and SIMD level, whatever the calling thread's rounding and flush-to-zero modes.
ThrongStatus throng_world_get_state_hash(const struct ThrongWorld *world, uint64_t *hash);

// How often a stalled agent has needed the last resort, a new route or a turn, since the world was made. A count that
// keeps rising marks a place that is too tight for its traffic.
ThrongStatus throng_world_get_recovery_count(const struct ThrongWorld *world, uint64_t *count);

// Copies the ground that the world was made on. Free the copy with `throng_ground_destroy`.
ThrongStatus throng_world_copy_ground(const struct ThrongWorld *world, struct ThrongGround **ground);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* THRONG_H */
