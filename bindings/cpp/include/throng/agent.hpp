// One agent, and one group of them.

#pragma once

#include "detail/calls.hpp"

namespace throng {

/// A view of one agent, from `World::agent`. Once the agent is gone, every call gives `ErrorCode::stale_id`.
class Agent : public detail::View<AgentId> {
public:
    using View::View;

    Result<AgentInfo> info() const { return detail::get_sized<AgentInfo>(throng_agent_get_info, world_, id_); }
    Result<Progress> progress() const { return detail::get_sized<Progress>(throng_agent_get_progress, world_, id_); }
    Result<Goal> goal() const { return detail::get<Goal>(throng_agent_get_goal, world_, id_); }
    Result<AgentActivity> activity() const { return detail::get<AgentActivity>(throng_agent_get_activity, world_, id_); }
    Result<Orientation> facing() const { return detail::get<Orientation>(throng_agent_get_facing, world_, id_); }

    /// As they were given, before its personality scales them.
    Result<AgentSettings> settings() const {
        return detail::get_sized<AgentSettings>(throng_agent_get_settings, world_, id_);
    }

    /// With its needs at their present levels.
    Result<Character> character() const {
        return detail::get_sized<Character>(throng_agent_get_character, world_, id_);
    }

    Result<Reservation> reservation() const {
        return detail::get_sized<Reservation>(throng_agent_get_reservation, world_, id_);
    }

    Result<std::vector<Membership>> groups() const {
        return detail::list<Membership>(throng_agent_read_groups, world_, id_);
    }

    Result<Provenance> provenance() const {
        std::uint64_t spawner = 0;
        const auto category = detail::get<std::uint32_t>(throng_agent_get_spawner, world_, id_, &spawner);
        if (!category) return category.error();
        return Provenance{SpawnerId(spawner), *category};
    }

    Result<Wishes> wishes() const {
        float deadline = detail::unset;
        auto desires = detail::list<Desire>([&](Desire* items, std::uint32_t capacity, std::uint32_t* count) {
            return throng_agent_read_desires(world_, id_, items, capacity, count, &deadline);
        });
        if (!desires) return desires.error();
        return Wishes{std::move(*desires), detail::from_c<std::optional<float>>(deadline)};
    }

    /// Why it does what it does: the influences that it acts on and then the strongest, up to `most`.
    Result<std::vector<Influence>> influences(std::uint16_t most = 8) const {
        std::vector<ThrongInfluence> found(most);
        const auto count = detail::get<std::uint32_t>(throng_agent_read_influences, world_, id_, found.data(), most);
        if (!count) return count.error();
        std::vector<Influence> items;
        detail::FromC()(found.data(), *count, items);
        return items;
    }

    /// Safe to call every frame with the same goal.
    Result<> set_goal(const Goal& to) {
        return detail::outcome(throng_agents_set_goals(world_, &id_, &to.native(), 1));
    }

    /// What it faces at its present goal, or where it stands if it has none. Another goal ends that.
    Result<> set_facing(const Orientation& to) {
        return detail::outcome(throng_agent_set_facing(world_, id_, detail::address(detail::ToC().value(to))));
    }

    /// Turns it where it stands or sits, until it next sets out.
    Result<> turn(const Orientation& to) {
        return detail::outcome(throng_agent_turn(world_, id_, detail::address(detail::ToC().value(to))));
    }

    /// Replaces all of them. To change one, start from `settings`.
    Result<> set_settings(const AgentSettings& to) {
        return detail::outcome(throng_agent_set_settings(world_, id_, detail::address(detail::ToC().value(to))));
    }

    Result<> set_character(const Character& to) {
        return detail::outcome(throng_agent_set_character(world_, id_, detail::address(detail::ToC().value(to))));
    }

    Result<> set_user_data(std::uint64_t to) { return detail::outcome(throng_agent_set_user_data(world_, id_, to)); }

    /// Replaces its desires, up to 256, and its deadline in world seconds.
    Result<> set_desires(Span<Desire> desires, std::optional<float> deadline = {}) {
        return detail::outcome(throng_agent_set_desires(world_, id_, desires.data(), detail::count_of(desires.size()),
                                                        deadline.value_or(detail::unset)));
    }

    /// How strongly its goal draws it away from attractors, 0 to 1.
    Result<> set_destination_desire(float desire) {
        return detail::outcome(throng_agent_set_destination_desire(world_, id_, desire));
    }

    Result<> set_paused(bool paused) { return detail::outcome(throng_agent_set_paused(world_, id_, paused ? 1 : 0)); }

    /// Puts it at rest on the nearest ground, which must be within 2 m. It keeps its goal and finds a new route.
    Result<> teleport(Vec3 position, std::optional<float> heading = {}) {
        return detail::outcome(throng_agent_teleport(world_, id_, &position, heading.value_or(detail::unset)));
    }

    /// Moves it by up to 100 m, sliding along walls.
    Result<> nudge(Vec2 offset) { return detail::outcome(throng_agent_nudge(world_, id_, &offset)); }

    /// Puts it exactly there, on the ground or not: for physics, root motion or an animation on a link.
    Result<> place(Vec3 position) { return detail::outcome(throng_agent_place(world_, id_, &position)); }

    /// Adds a velocity, up to 50 m/s, that dies away.
    Result<> knock_back(Vec2 velocity) { return detail::outcome(throng_agent_knock_back(world_, id_, &velocity)); }

    /// Ends its crossing of a host-driven link.
    Result<> finish_link() { return detail::outcome(throng_agent_finish_link(world_, id_)); }

    /// Makes it a member, or changes its loyalty, 0 to 1.
    Result<> join(GroupId group, float loyalty = 1) {
        return detail::outcome(throng_agent_join_group(world_, id_, group.bits(), loyalty));
    }

    Result<> leave(GroupId group) { return detail::outcome(throng_agent_leave_group(world_, id_, group.bits())); }
};

/// A view of one group, from `World::group`.
class Group : public detail::View<GroupId> {
public:
    using View::View;

    Result<GroupDef> def() const { return detail::get_sized<GroupDef>(throng_group_get, world_, id_); }
    Result<GroupInfo> info() const { return detail::get_sized<GroupInfo>(throng_group_get_info, world_, id_); }

    /// In the order that they joined.
    Result<std::vector<AgentId>> members() const {
        return detail::list<AgentId>(throng_group_read_members, world_, id_);
    }

    /// The corners of its Voronoi cell, which is convex and counter-clockwise.
    Result<std::vector<Vec2>> cell() const { return detail::list<Vec2>(throng_group_read_cell, world_, id_); }

    /// It keeps its id and its members.
    Result<> set(const GroupDef& to) {
        return detail::outcome(throng_group_set(world_, id_, detail::address(detail::ToC().value(to))));
    }
};

}  // namespace throng
