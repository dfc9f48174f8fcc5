// What a world tells you.

#pragma once

#include <optional>
#include <vector>

#include "enums.hpp"
#include "values.hpp"

namespace throng {

/// How positions and headings become model-to-world matrices.
struct TransformDef {
    Axes axes = Axes::unity;
    Vec3 offset{};        ///< Added to every position, in those axes and their unit.
    Vec3 scale{1, 1, 1};  ///< Stretches the model along its own axes.
};

/// What an agent is doing, for an animator.
struct AgentActivity {
    ActivityKind kind = ActivityKind::standing;
    std::uint32_t subject = 0;  ///< The kind of attractor that it is visiting, or the keyword of the need that it meets.
    std::uint32_t seated = 0;   ///< 1 if it is on a seat, whatever it does there.
};

/// Everybody, an array for each property. Keep one from frame to frame: refilling it does not allocate.
template <class PersonId>
struct People {
    std::vector<PersonId> ids{};
    std::vector<std::uint64_t> user_data{};
    std::vector<Vec3> positions{};   ///< In metres, interpolated to your frame's time.
    std::vector<Vec2> velocities{};  ///< In m/s.
    std::vector<Vec2> headings{};    ///< Unit vectors, interpolated like the positions.
    std::vector<AgentState> states{};
    std::vector<Matrix> transforms{};             ///< Column by column. Empty without `transform_def`.
    std::optional<TransformDef> transform_def{};  ///< Yours to set.
    std::vector<AgentActivity> activities{};      ///< Empty without `wants_activities`.
    bool wants_activities = false;                ///< Yours to set.

    std::size_t size() const { return ids.size(); }
};

using Agents = People<AgentId>;
using Walkers = People<WalkerId>;

/// One agent as you draw it.
struct AgentInfo {
    std::uint64_t user_data = 0;
    Vec3 position{};
    Vec2 velocity{};
    Vec2 heading{};
    AgentState state = AgentState::idle;
};

/// Something that happened to an agent.
struct Event {
    double time = 0;  ///< World time in seconds.
    AgentId agent{};
    std::uint64_t user_data = 0;
    std::uint64_t subject = 0;  ///< Untyped: see `attractor`, `link` and `region`.
    EventKind kind = EventKind::spawned;
    Vec3 position{};

    /// Null unless a visit started or ended.
    AttractorId attractor() const { return AttractorId(of(EventKind::visit_started, EventKind::visit_ended)); }
    /// Null unless a crossing started or ended.
    LinkId link() const { return LinkId(of(EventKind::link_started, EventKind::link_ended)); }
    /// Null unless seeing to a need started or ended.
    RegionId region() const { return RegionId(of(EventKind::need_started, EventKind::need_ended)); }

private:
    std::uint64_t of(EventKind started, EventKind ended) const {
        return kind == started || kind == ended ? subject : 0;
    }
};

/// Where an agent is going.
struct Progress {
    AttractorId attractor{};  ///< That it is bound for or visiting.
    LinkId link{};            ///< That it is crossing.
    Vec3 link_exit{};
    bool has_route = false;
    Vec3 end{};                    ///< Where its route really ends.
    float remaining_distance = 0;  ///< In metres.
    AttractorId waiting_at{};      ///< Beside which it waits for a place or for its companions.
};

/// An agent's desires as its visits have left them, and its deadline in world seconds.
struct Wishes {
    std::vector<Desire> desires{};
    std::optional<float> deadline{};
};

/// Which spawner made an agent; null if you did.
struct Provenance {
    SpawnerId spawner{};
    std::uint32_t category = 0;
};

/// One of the things that an agent weighs.
struct Influence {
    std::uint64_t subject = 0;  ///< Untyped: the keyword of a need, or else see the functions below.
    InfluenceSource source = InfluenceSource::destination;
    float value = 0;      ///< Negative for a repeller; infinite for the destination when there is no time to spare.
    bool chosen = false;  ///< The agent is acting on it.

    AttractorId attractor() const { return AttractorId(source == InfluenceSource::attractor ? subject : 0); }
    GroupId group() const { return GroupId(source == InfluenceSource::group ? subject : 0); }
    RegionId region() const { return RegionId(source == InfluenceSource::region ? subject : 0); }
    AgentId companion() const { return AgentId(source == InfluenceSource::companion ? subject : 0); }
};

/// One of an agent's groups.
struct Membership {
    GroupId group{};
    float loyalty = 0;
};

/// A group as it is now.
struct GroupInfo {
    AgentId leader{};
    std::uint32_t member_count = 0;
    float radius = 0;  ///< Of its cell, in metres; 0 without one.
    Vec3 site{};       ///< The mean position of the members who are together.
    Vec2 center{};     ///< The cell's centroid.
};

/// A place to stand, or a seat.
struct Spot {
    AgentId holder{};
    Vec3 position{};
};

/// The spot that an agent is bound for or standing on.
struct Reservation {
    RegionId region{};  ///< Null if it holds none.
    std::optional<std::uint32_t> spot{};
    std::optional<std::uint32_t> seat{};
    Vec3 position{};
    bool for_need = false;
    std::uint32_t keyword = 0;  ///< Of that need.
};

/// A way over the ground.
struct Path {
    std::vector<Vec3> points{};  ///< The start, each corner that it bends round, and the end.
    float length = 0;            ///< In metres.
    bool complete = false;       ///< It ends at the point asked for, and not only as near as it can get.
};

/// Where a straight walk over the ground ends.
struct RayEnd {
    Vec3 point{};
    bool hit = false;  ///< A wall stopped it.
    Vec2 wall_normal{};
};

/// Facts about a world.
struct WorldInfo {
    DVec3 origin{};   ///< Add it to a position to get the level's own coordinates.
    double time = 0;  ///< Simulated seconds.
    std::uint64_t step_count = 0;
    std::uint64_t agent_count = 0;
    std::uint32_t threads = 0;
    SimdLevel simd = SimdLevel::best;
};

/// Facts about the scene that a world came from.
struct SceneInfo {
    std::optional<float> seconds{};  ///< How long it asks to be run.
    std::uint32_t step_rate = 0;
    std::uint32_t warning_count = 0;
};

/// How a relaxation went.
struct CvtReport {
    double energy = 0;          ///< In m^4.
    double first_gradient = 0;  ///< In m^3.
    double gradient = 0;
    std::uint32_t evaluations = 0;
    bool converged = false;
};

}  // namespace throng
