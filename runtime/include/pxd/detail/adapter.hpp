#pragma once

// Turns a C++ callable into a host function: its script types, and a thunk that reads its arguments from cells.

#include <pxd/detail/marshal.hpp>

namespace pxd::detail {

template <class... T> struct Types {};

template <class M, class Object> struct BoundMember {
  M member;
  Object object;

  template <class... A> decltype(auto) operator()(A&&... arguments) {
    return ((*object).*member)(std::forward<A>(arguments)...);
  }
};

/// Whether a callable could change a script's argument through this parameter, which it cannot.
template <class A>
inline constexpr bool isOutParameter =
    std::is_lvalue_reference_v<A> && !std::is_const_v<std::remove_reference_t<A>> && !std::is_same_v<A, Caller&>;

/// This one is for what has no single signature.
template <class F, class = void> struct Signature {
  using Returned = void;
  using Parameters = Types<>;
  static constexpr bool isKnown = false;
  static constexpr bool hasOutParameter = false;
};
template <class F>
struct Signature<F, std::void_t<decltype(&F::operator())>> : Signature<decltype(&F::operator()), int> {};
template <class R, class... A, bool quiet> struct Signature<R (*)(A...) noexcept(quiet)> {
  using Returned = std::decay_t<R>;
  using Parameters = Types<std::decay_t<A>...>;
  static constexpr bool isKnown = true;
  static constexpr bool hasOutParameter = (isOutParameter<A> || ...);
};
// A member function has a signature only with an object, which the `int` stands for.
template <class R, class C, class... A, bool quiet>
struct Signature<R (C::*)(A...) noexcept(quiet), int> : Signature<R (*)(A...)> {};
template <class R, class C, class... A, bool quiet>
struct Signature<R (C::*)(A...) const noexcept(quiet), int> : Signature<R (*)(A...)> {};
template <class R, class C, class... A, bool quiet>
struct Signature<R (C::*)(A...)& noexcept(quiet), int> : Signature<R (*)(A...)> {};
template <class R, class C, class... A, bool quiet>
struct Signature<R (C::*)(A...) const& noexcept(quiet), int> : Signature<R (*)(A...)> {};
template <class M, class Object> struct Signature<BoundMember<M, Object>> : Signature<M, int> {};

/// `Given` are the leading parameters that the runtime fills; `Passed` are the script's.
template <class F, class Given, class Passed> struct Adapter;

template <class F, class... Given, class... Rest>
struct Adapter<F, Types<Given...>, Types<Caller, Rest...>> : Adapter<F, Types<Given..., Caller>, Types<Rest...>> {};
template <class F, class... Given, class... Rest>
struct Adapter<F, Types<Given...>, Types<Ticket, Rest...>> : Adapter<F, Types<Given..., Ticket>, Types<Rest...>> {};

template <class F, class... Given, class... Passed> struct Adapter<F, Types<Given...>, Types<Passed...>> {
  using Returned = typename Signature<F>::Returned;
  static constexpr bool latent = (std::is_same_v<Given, Ticket> || ...);
  static constexpr std::size_t parameterCount = sizeof...(Passed);

  template <class T> static decltype(auto) give([[maybe_unused]] Turn& turn, [[maybe_unused]] Caller& caller) {
    if constexpr (std::is_same_v<T, Caller>) {
      return caller;
    } else {
      return ticketOf(turn);
    }
  }

  template <class... Each> struct AllArguments : Each... {};

  template <bool dropsResult, class... Each>
  static Cell call(F& callable, Turn& turn, [[maybe_unused]] const Cell* window,
                   [[maybe_unused]] const std::uint32_t* cells) {
    [[maybe_unused]] AllArguments<Each...> all;
    if (!(static_cast<Each&>(all).admit(turn, window, cells) && ...)) return {};
    [[maybe_unused]] Caller caller(turn);
    if constexpr (dropsResult) {
      static_cast<void>(callable(give<Given>(turn, caller)..., static_cast<Each&>(all).read(window, cells)...));
      return {};
    } else {
      return toCell<Returned>(turn,
                              callable(give<Given>(turn, caller)..., static_cast<Each&>(all).read(window, cells)...));
    }
  }

  template <bool dropsResult, std::size_t... index>
  static Cell thunk(void* callable, Turn& turn, const Cell* window, const std::uint32_t* cells) {
    return call<dropsResult, HostArgument<Passed, index>...>(*static_cast<F*>(callable), turn, window, cells);
  }
  template <bool dropsResult, std::size_t... index> static Thunk thunkFor(std::index_sequence<index...> /*indices*/) {
    return &thunk<dropsResult, index...>;
  }

  template <class Result> static HostFunction make([[maybe_unused]] F callable) {
    static_assert(Signature<F>::isKnown,
                  "bind a function, a lambda with no auto parameter, or a member function and its object");
    static_assert(!Signature<F>::hasOutParameter,
                  "a host function gets copies: take each by value or by const reference");
    if constexpr (Signature<F>::isKnown && !Signature<F>::hasOutParameter) {
      constexpr bool dropsResult = std::is_void_v<Returned> || std::is_void_v<Result>;
      return {std::make_shared<F>(std::move(callable)),
              thunkFor<dropsResult>(std::index_sequence_for<Passed...>()),
              {hostType<Passed>()...},
              hostType<Result>(),
              latent};
    } else {
      return {};
    }
  }
};

template <class F> using AdapterOf = Adapter<F, Types<>, typename Signature<F>::Parameters>;

template <class F> HostFunction makeGetter(F getter) {
  using Getter = AdapterOf<F>;
  static_assert(!Signature<F>::isKnown ||
                    (!Getter::latent && Getter::parameterCount == 1 && !std::is_void_v<typename Getter::Returned>),
                "a getter takes the thing, such as a pxd::Entity, and returns the value");
  return Getter::template make<typename Getter::Returned>(std::move(getter));
}

template <class F> HostFunction makeSetter(F setter) {
  using Setter = AdapterOf<F>;
  static_assert(!Signature<F>::isKnown || (!Setter::latent && Setter::parameterCount == 2),
                "a setter takes the thing, such as a pxd::Entity, and the value");
  return Setter::template make<void>(std::move(setter));
}

/// Reads or writes a field of the object that `Finder` gives for a thing.
template <class Finder, class Object, class Field, class Parameters = typename Signature<Finder>::Parameters>
struct FieldAccess {
  static_assert(sizeof(Finder) == 0, "a finder takes the thing, such as a pxd::Entity, and returns a pointer");
};
template <class Finder, class Object, class Field, class Thing>
struct FieldAccess<Finder, Object, Field, Types<Thing>> {
  auto find(Caller& caller, const Thing& thing) const {
    const auto object = (*finder)(thing);
    if (object == nullptr) caller.fail("that thing has no property '" + name + "'");
    return object;
  }
  auto getter() const {
    return [*this](Caller& caller, const Thing& thing) {
      const auto object = find(caller, thing);
      return object != nullptr ? (*object).*field : std::remove_const_t<Field>();
    };
  }
  std::optional<HostFunction> setter() const {
    if constexpr (std::is_assignable_v<decltype((*(*finder)(std::declval<Thing>())).*field), Field>) {
      return makeSetter([*this](Caller& caller, const Thing& thing, Field value) {
        if (const auto object = find(caller, thing); object != nullptr) (*object).*field = std::move(value);
      });
    } else {
      return std::nullopt;
    }
  }

  std::shared_ptr<Finder> finder;
  Field Object::*field;
  std::string name;
};

} // namespace pxd::detail
