// Where an agent is bound.

#pragma once

#include "enums.hpp"
#include "values.hpp"

namespace throng {

/// What agents face where they stand or sit. The default is what they came for.
struct Orientation {
    Facing facing = Facing::anywhere;
    Vec2 focus{};       ///< For `Facing::toward`, in metres.
    float heading = 0;  ///< For `Facing::along`, in radians counter-clockwise from +x, -1,000 to 1,000.

    static Orientation toward(Vec2 point) { return {Facing::toward, point, 0}; }
    static Orientation along(float radians) { return {Facing::along, {}, radians}; }
};

/// The default is no goal: the agent stands, steps aside for others, and returns.
class Goal {
public:
    constexpr Goal() = default;
    constexpr explicit Goal(const ThrongGoal& goal) : goal_(goal) {}

    /// A point. If it cannot be reached, the agent goes as near as it can.
    static constexpr Goal to(Vec3 point) { return Goal(GoalKind::point, 0, point, {}); }
    /// A free spot or else a random place in a region; its nearest part for an agent that leaves.
    static constexpr Goal to(RegionId region) { return Goal(GoalKind::region, region.bits(), {}, {}); }
    /// Another agent, for as long as that exists.
    static constexpr Goal follow(AgentId agent) { return Goal(GoalKind::agent, agent.bits(), {}, {}); }
    /// A velocity of up to 50 m/s, with avoidance but no route.
    static constexpr Goal at_velocity(Vec2 velocity) { return Goal(GoalKind::velocity, 0, {}, velocity); }
    /// A free spot in the region that best suits the agent's `Character`.
    static constexpr Goal by_preference() { return Goal(GoalKind::preference, 0, {}, {}); }

    /// The same goal, at which the agent is removed from the world.
    [[nodiscard]] constexpr Goal then_leave() const {
        Goal goal = *this;
        goal.goal_.on_arrival = static_cast<std::uint32_t>(OnArrival::leave);
        return goal;
    }

    constexpr GoalKind kind() const { return static_cast<GoalKind>(goal_.kind); }
    constexpr OnArrival on_arrival() const { return static_cast<OnArrival>(goal_.on_arrival); }
    constexpr Vec3 point() const { return goal_.point; }
    constexpr Vec2 velocity() const { return goal_.velocity; }
    /// Null for other kinds of goal.
    constexpr RegionId region() const { return RegionId(kind() == GoalKind::region ? goal_.target : 0); }
    /// Null for other kinds of goal.
    constexpr AgentId agent() const { return AgentId(kind() == GoalKind::agent ? goal_.target : 0); }
    constexpr const ThrongGoal& native() const { return goal_; }

private:
    constexpr Goal(GoalKind goal_kind, std::uint64_t target, Vec3 goal_point, Vec2 goal_velocity)
        : goal_{static_cast<std::uint32_t>(goal_kind), 0, target, goal_point, goal_velocity, 0} {}

    ThrongGoal goal_{};
};

}  // namespace throng
