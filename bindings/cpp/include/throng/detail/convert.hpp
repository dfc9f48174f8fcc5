// Copies values between their C++ and C forms, by the field lists in mappings.hpp.

#pragma once

#include <array>
#include <memory>
#include <optional>
#include <type_traits>
#include <vector>

#include "../goal.hpp"
#include "../span.hpp"

namespace throng::detail {

/// Specialised for each struct that differs from its C form.
template <class T>
struct Mapping {
    using C = T;
};
template <class Tag>
struct Mapping<Id<Tag>> {
    using C = std::uint64_t;
};
template <>
struct Mapping<Goal> {
    using C = ThrongGoal;
};

template <class T>
using COf = typename Mapping<T>::C;

template <class T, class = void>
inline constexpr bool has_fields = false;
template <class T>
inline constexpr bool has_fields<T, std::void_t<decltype(&Mapping<T>::blank)>> = true;

/// Whether an array of `T` can be handed to C as it is.
template <class T>
inline constexpr bool is_plain = !has_fields<T> && sizeof(T) == sizeof(COf<T>) && std::is_trivially_copyable_v<T>;

template <class T>
inline constexpr std::uint32_t size_of = static_cast<std::uint32_t>(sizeof(T));

inline constexpr float unset = static_cast<float>(THRONG_UNSET);
inline constexpr std::uint32_t no_number = THRONG_NO_INDEX;
static_assert(THRONG_SHARED == no_number && THRONG_ENDLESS == no_number);

/// A count that is too large stays too large, so that the library refuses it.
inline std::uint32_t count_of(std::size_t count) {
    return count < no_number ? static_cast<std::uint32_t>(count) : no_number;
}

/// Writes C forms. It owns what they point to, so it must outlive the call: a temporary in the argument list does.
class ToC {
public:
    template <class T>
    COf<T> value(const T& from) {
        if constexpr (has_fields<T>) {
            COf<T> to = Mapping<T>::blank();
            Mapping<T>::fields(*this, to, from);
            return to;
        } else {
            return from;
        }
    }

    template <class T>
    const COf<T>* array(Span<T> from) {
        if constexpr (is_plain<T>) {
            return from.size() ? reinterpret_cast<const COf<T>*>(from.data()) : nullptr;
        } else {
            auto to = std::make_shared<std::vector<COf<T>>>();
            to->reserve(from.size());
            for (const T& item : from) to->push_back(value(item));
            kept_.push_back(to);
            return to->data();
        }
    }

    template <class C, class T>
    void operator()(C& to, const T& from) {
        if constexpr (std::is_pointer_v<C>) {
            to = array(Span<T>(&from, 1));
        } else if constexpr (has_fields<T>) {
            to = value(from);
        } else {
            to = static_cast<C>(from);
        }
    }
    template <class Tag>
    void operator()(std::uint64_t& to, Id<Tag> from) { to = from.bits(); }
    void operator()(ThrongGoal& to, const Goal& from) { to = from.native(); }
    void operator()(float& to, const std::optional<float>& from) { to = from.value_or(unset); }
    void operator()(std::uint32_t& to, const std::optional<std::uint32_t>& from) { to = from.value_or(no_number); }
    template <class C, class T>
    void operator()(const C*& to, const std::optional<T>& from) { to = from ? array(Span<T>(&*from, 1)) : nullptr; }
    template <class C, class T, std::size_t N>
    void operator()(C (&to)[N], const std::array<T, N>& from) {
        for (std::size_t i = 0; i < N; i++) (*this)(to[i], from[i]);
    }
    /// An array whose length another field implies.
    template <class C, class T>
    void operator()(const C*& to, const std::vector<T>& from) { to = array(Span<T>(from)); }
    template <class C, class T>
    void operator()(const C*& to, std::uint32_t& count, const std::vector<T>& from) {
        to = array(Span<T>(from));
        count = count_of(from.size());
    }

private:
    std::vector<std::shared_ptr<const void>> kept_;
};

/// Reads C forms, and copies whatever they point to.
struct FromC {
    template <class C, class T>
    void operator()(const C& from, T& to) const {
        if constexpr (std::is_pointer_v<C>) {
            if (from) (*this)(*from, to);
        } else if constexpr (has_fields<T>) {
            Mapping<T>::fields(*this, from, to);
        } else {
            to = static_cast<T>(from);
        }
    }
    void operator()(std::uint32_t from, bool& to) const { to = from != 0; }
    void operator()(float from, std::optional<float>& to) const {
        to = from == unset ? std::nullopt : std::optional<float>(from);
    }
    void operator()(std::uint32_t from, std::optional<std::uint32_t>& to) const {
        to = from == no_number ? std::nullopt : std::optional<std::uint32_t>(from);
    }
    template <class C, class T>
    void operator()(const C* from, std::optional<T>& to) const {
        to.reset();
        if (from) (*this)(*from, to.emplace());
    }
    template <class C, class T, std::size_t N>
    void operator()(const C (&from)[N], std::array<T, N>& to) const {
        for (std::size_t i = 0; i < N; i++) (*this)(from[i], to[i]);
    }
    template <class C, class T>
    void operator()(const C* from, std::size_t count, std::vector<T>& to) const {
        to.resize(count);
        for (std::size_t i = 0; i < count; i++) (*this)(element(from, i), to[i]);
    }

private:
    template <class C>
    static const C& element(const C* array, std::size_t index) { return array[index]; }
    /// A newer library's defs may be larger than this header's.
    static const ThrongCategoryDef& element(const ThrongCategoryDef* array, std::size_t index) {
        const void* found = reinterpret_cast<const char*>(array) + index * array->size;
        return *static_cast<const ThrongCategoryDef*>(found);
    }
};

template <class T, class C>
T from_c(const C& from) {
    T to{};
    FromC()(from, to);
    return to;
}

}  // namespace throng::detail
