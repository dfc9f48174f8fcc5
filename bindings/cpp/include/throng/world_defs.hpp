// What describes a world, and the places and things in it.

#pragma once

#include <optional>
#include <vector>

#include "enums.hpp"
#include "goal.hpp"
#include "values.hpp"

namespace throng {

/// How to read the ground's geometry.
struct GroundDef {
    float inset = 0;                ///< The radius that an engine has already inset it by, in metres, 0 to 5.
    float weld_distance = 0.01f;    ///< Nearer corners and edges are joined, in metres, 0.001 to 0.5.
    float step_height = 0.35f;      ///< The largest difference in height across which they are, in metres, 0 to 2.
    std::optional<DVec3> origin{};  ///< Subtracted from all geometry. Without it: zero, or far ground's middle.
};

/// A piece of ground. Rings have 3 or more corners and either winding, and do not cross themselves.
struct GroundPolygon {
    std::vector<DVec3> outline{};
    std::vector<std::vector<DVec3>> holes{};
};

/// Settings that last for a world's life.
struct WorldDef {
    std::uint32_t threads = 1;  ///< From 0 to 256: 1 starts none, 0 takes one per core.
    std::uint64_t seed = 1;
    SimdLevel simd = SimdLevel::best;
    std::uint32_t step_rate = 30;          ///< Inner steps per simulated second, 10 to 240.
    std::uint32_t max_steps_per_call = 4;  ///< From 1 to 1,000. Further time is dropped.
    std::uint32_t route_budget = 20000;    ///< Triangles visited per inner step, 100 to 1,000,000,000.
};

/// Settings for every agent's influence map, and for all groups.
struct BehaviorSettings {
    float time_unit = 60;        ///< Seconds in one unit of spare time, 0.01 to 1,000,000.
    float margin = 5;            ///< Seconds by which agents plan to be early, 0 to 10,000,000.
    float caution = 0.2f;        ///< The share by which they expect the crowd to lengthen a walk, 0 to 10.
    float patience = 600;        ///< The longest wait for a place in a line, in seconds, 0 to 10,000,000.
    float hurry = 1.5f;          ///< The factor on the speed of an agent that is late, 1 to 10.
    bool group_steering = true;  ///< Groups keep formation, and avoid each other as wholes.
    /// Attractors and groups are weighed exactly as in the paper: no regard to the walk, no memory and no lines.
    bool literal_influence = false;
    /// Regions are chosen exactly as in the paper: strict priorities, no regard to the walk or a deadline, and no
    /// lines.
    bool literal_preference = false;
};

/// A time in which everybody's desire for one kind of attractor differs, such as a lunch hour.
struct ScheduleDef {
    std::uint32_t kind = 0;
    float start = 0;                ///< World time in seconds, 0 to 10,000,000.
    float end = 10000000;           ///< From `start` to 10,000,000.
    std::optional<float> period{};  ///< Seconds after which it comes round again, at least its length and 1.
    float factor = 1;               ///< Multiplies the desire, 0 to 1,000.
    float boost = 0;                ///< Is added to the desire until the agent has paid such a visit, 0 to 1.
};

/// An area to spawn in, walk to, stand in, or make routes shun or seek.
struct RegionDef {
    std::vector<Vec2> corners{};                ///< The outline in metres, 3 to 4,096 corners of either winding.
    float height = 0;                           ///< Picks the nearest floor, in metres.
    float cost = 1;                             ///< What a metre walked here costs a route, 0.1 to 1,000.
    float density = 0.6f;                       ///< How crowded it is meant to be, 0 to 1.
    std::optional<std::uint32_t> spot_count{};  ///< Up to 1,000,000. Without it: its part of `World::share_spots`.
    float clearance = 0.3f;                     ///< From a spot to a wall, in metres, 0 to 5.
    std::vector<Vec2> seats{};                  ///< Up to 10,000 points within the outline.
    std::vector<Topic> functions{};             ///< What it offers to interests and needs, up to 64.
    bool needs_only = false;                    ///< People come only to see to a need.
    Orientation orientation{};                  ///< What people face on its spots and seats.
    std::vector<float> seat_headings{};         ///< None, or one for each seat, in radians counter-clockwise from +x.
    std::vector<Vec2> line{};                   ///< Up to 256 corners, from its head. With none it lays itself out.
};

/// A place that agents visit by desire.
struct AttractorDef {
    std::uint32_t kind = 0;       ///< Any number of yours; desires name it.
    Vec3 position{};              ///< Within 2 m of the ground.
    std::uint32_t capacity = 10;  ///< Most visitors at once, counting those on their way, 0 to 1,000,000.
    float min_stay = 10;          ///< In seconds, 0 to 10,000,000.
    float max_stay = 30;          ///< From `min_stay` to 10,000,000.
    float strength = 1;           ///< From -1 to 100. Below 0 it is a repeller.
    float range = 6;              ///< How far a repeller reaches, in metres, 0.1 to 100.
    RegionId region{};            ///< Visitors stand on its spots. With none they spread round `position`.
    AgentId carrier{};            ///< An agent with whom it moves, and goes.
    Orientation orientation{};    ///< What its visitors face: by default what its region says, or else `position`.
    std::vector<Vec2> line{};     ///< Up to 256 corners, from its head. With none it lays itself out.
};

/// Something solid that you own. At rest it is cut out of the ground; while it moves, agents dodge it.
struct ObstacleDef {
    Vec3 position{};
    float radius = 0.5f;                ///< Of the disc when there is no outline, in metres, 0.01 to 100.
    std::vector<Vec2> corners{};        ///< The outline about `position`, 3 to 4,096 corners; none for a disc.
    float height = 1.5f;                ///< How far it reaches above and below, in metres, 0.1 to 1,000.
    float rotation = 0;                 ///< In radians counter-clockwise.
    Vec2 velocity{};                    ///< In m/s, up to 50.
    bool open = false;                  ///< Lets everybody through, as an open door does.
    std::vector<float> toggle_times{};  ///< Ascending world times at which it opens if shut and shuts if open.
};

/// A way between two points that the ground does not join: a jump, a ladder, a lift.
struct LinkDef {
    Vec3 start{};                     ///< Within 2 m of the ground.
    Vec3 end{};                       ///< Likewise.
    float width = 1;                  ///< In metres, 0.01 to 100.
    bool two_way = true;
    std::optional<float> duration{};  ///< In seconds, 0.01 to 10,000. Without it the agent's speed decides.
    bool host_driven = false;         ///< Keeps an agent on the link until `Agent::finish_link`.
};

/// A polygon with holes, and how to tessellate it.
struct CvtDef {
    std::vector<std::vector<Vec2>> rings{};  ///< The outline and then the holes, each of 3 to 4,096 corners.
    CvtMethod method = CvtMethod::lbfgs;
    float tolerance = 0.01f;             ///< Relaxing stops at this share of the first gradient, 0 to 1.
    std::uint32_t max_evaluations = 60;  ///< Or after so many evaluations, 1 to 100,000.
    std::uint32_t threads = 1;           ///< From 0 to 256: 1 starts none, 0 takes one per core.
    SimdLevel simd = SimdLevel::best;
};

}  // namespace throng
