// The shapes of C calls: each turns a status and its outputs into a `Result`.

#pragma once

#include <string>

#include "../result.hpp"
#include "mappings.hpp"

namespace throng::detail {

inline Error failure(ThrongStatus status) { return {static_cast<ErrorCode>(status), throng_error_message()}; }

inline Result<> outcome(ThrongStatus status) { return status == THRONG_STATUS_OK ? Result<>() : failure(status); }

/// The address of a temporary, which lasts to the end of the full expression.
template <class T>
const T* address(const T& value) { return &value; }

/// For `function(arguments..., C* output)`.
template <class T, class Function, class... Arguments>
Result<T> get(Function function, Arguments... arguments) {
    COf<T> output{};
    const ThrongStatus status = function(arguments..., &output);
    if (status != THRONG_STATUS_OK) return failure(status);
    return from_c<T>(output);
}

/// For `function(arguments..., C* output, size)`.
template <class T, class Function, class... Arguments>
Result<T> get_sized(Function function, Arguments... arguments) {
    return get<T>([&](COf<T>* output) { return function(arguments..., output, size_of<COf<T>>); });
}

/// Calls `read(capacity, count)` with as much room as it turns out to need. `resize` makes that room.
template <class Resize, class Read>
Result<> read_growing(std::size_t capacity, Resize resize, Read read) {
    std::uint32_t count = count_of(capacity);
    ThrongStatus status = THRONG_STATUS_BUFFER_TOO_SMALL;
    while (status == THRONG_STATUS_BUFFER_TOO_SMALL) {
        resize(count);
        status = read(count, &count);
    }
    resize(status == THRONG_STATUS_OK ? count : 0u);
    return outcome(status);
}

/// For `function(arguments..., C* items, capacity, count)`, into a vector whose room is used again.
template <class T, class Function, class... Arguments>
Result<> read_into(std::vector<T>& items, Function function, Arguments... arguments) {
    static_assert(is_plain<T>);
    return read_growing(
        items.capacity(), [&](std::uint32_t count) { items.resize(count); },
        [&](std::uint32_t capacity, std::uint32_t* count) {
            return function(arguments..., reinterpret_cast<COf<T>*>(items.data()), capacity, count);
        });
}

/// The same, into a new vector.
template <class T, class Function, class... Arguments>
Result<std::vector<T>> list(Function function, Arguments... arguments) {
    std::vector<COf<T>> found;
    if (Result<> read = read_into(found, function, arguments...); !read) return read.error();
    std::vector<T> items;
    FromC()(found.data(), found.size(), items);
    return items;
}

/// The same, for text.
template <class Function, class... Arguments>
Result<std::string> text(Function function, Arguments... arguments) {
    const Result<std::vector<char>> bytes = list<char>(function, arguments...);
    if (!bytes) return bytes.error();
    return std::string(bytes->data());
}

/// For `function(arguments..., buffers, count)`.
template <class PersonId, class Function, class... Arguments>
Result<> read_people(People<PersonId>& people, Function function, Arguments... arguments) {
    static_assert(is_plain<PersonId> && sizeof(AgentState) == sizeof(ThrongAgentState));
    static_assert(sizeof(AgentActivity) == sizeof(ThrongAgentActivity));
    const auto resize = [&](std::uint32_t count) {
        people.ids.resize(count);
        people.user_data.resize(count);
        people.positions.resize(count);
        people.velocities.resize(count);
        people.headings.resize(count);
        people.states.resize(count);
        people.transforms.resize(people.transform_def ? count : 0);
        people.activities.resize(people.wants_activities ? count : 0);
    };
    const ThrongTransformDef transform_def = ToC().value(people.transform_def.value_or(TransformDef()));
    return read_growing(people.ids.capacity(), resize, [&](std::uint32_t capacity, std::uint32_t* count) {
        ThrongAgentBuffers buffers = initialized(throng_agent_buffers_init);
        buffers.capacity = capacity;
        buffers.ids = reinterpret_cast<std::uint64_t*>(people.ids.data());
        buffers.user_data = people.user_data.data();
        buffers.positions = people.positions.data();
        buffers.velocities = people.velocities.data();
        buffers.headings = people.headings.data();
        buffers.states = reinterpret_cast<ThrongAgentState*>(people.states.data());
        buffers.transforms = people.transform_def ? people.transforms.data() : nullptr;
        buffers.transform_def = &transform_def;
        buffers.activities =
            people.wants_activities ? reinterpret_cast<ThrongAgentActivity*>(people.activities.data()) : nullptr;
        return function(arguments..., &buffers, count);
    });
}

/// C trusts an array to be as long as another argument says, so its length is checked here.
inline Result<> expect_length(const std::string& field, std::uint64_t length, std::uint64_t expected) {
    if (length == expected) return {};
    return Error{ErrorCode::invalid_argument,
                 field + " has " + std::to_string(length) + " values, but must have " + std::to_string(expected)};
}

/// For `fill(C* items)`, which writes `count` items. The limit is checked first, so that no bad count is allocated.
template <class T, class Fill>
Result<std::vector<T>> fill_array(const char* field, std::uint64_t count, std::uint64_t most, Fill fill) {
    static_assert(is_plain<T>);
    if (count > most) {
        return Error{ErrorCode::invalid_argument, std::string(field) + " is " + std::to_string(count) +
                                                      ", but must be at most " + std::to_string(most)};
    }
    std::vector<T> items(static_cast<std::size_t>(count));
    const ThrongStatus status = fill(reinterpret_cast<COf<T>*>(items.data()));
    if (status != THRONG_STATUS_OK) return failure(status);
    return items;
}

/// Destroys a ground or a world.
struct Destroy {
    void operator()(ThrongGround* ground) const { throng_ground_destroy(ground); }
    void operator()(ThrongWorld* world) const { throng_world_destroy(world); }
};

/// For `function(arguments..., Handle** handle)`. Every use of the library begins here, so its version is checked.
template <class Owner, class Function, class... Arguments>
Result<Owner> create(Function function, Arguments... arguments) {
    if (library_abi_version() < header_abi_version) {
        return Error{ErrorCode::limit, "the Throng library's ABI version is " + std::to_string(library_abi_version()) +
                                           ", but these headers need " + std::to_string(header_abi_version) +
                                           " or later"};
    }
    decltype(Owner().release()) handle = nullptr;
    const ThrongStatus status = function(arguments..., &handle);
    if (status != THRONG_STATUS_OK) return failure(status);
    return Owner(handle);
}

/// A thing in a world. It is two words, owns nothing, and must not outlive the world.
template <class ThingId>
class View {
public:
    View(ThrongWorld* world, ThingId thing) : world_(world), id_(thing.bits()) {}
    ThingId id() const { return ThingId(id_); }

protected:
    ThrongWorld* world_;
    std::uint64_t id_;
};

}  // namespace throng::detail
