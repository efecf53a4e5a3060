#pragma once

// The engine's one door to pxd. It loads modules into a manager, binds its own functions there, and calls
// `handleScripts` once a frame. Each running copy of a script's program is an instance, and gets one turn in a frame.

#include <pxd/detail/adapter.hpp>
#include <pxd/inspection.hpp>
#include <pxd/limits.hpp>
#include <pxd/log.hpp>
#include <pxd/observer.hpp>
#include <pxd/state.hpp>
#include <pxd/verifier.hpp>

#include <array>
#include <chrono>
#include <functional>

namespace spdlog {
class logger;
} // namespace spdlog

namespace pxd {
namespace detail {
struct Machine;
} // namespace detail

/// What a `setint` is sent to.
enum class Target : std::uint8_t { model, particle, player, light, camera };

/// The ways to run scripts, which all give the same effects in the same frames. The first two are interpreters. With
/// `native`, a module whose generated code is in the program runs on that, and any other as with `fast`.
enum class Tier : std::uint8_t { fast, reference, native };

/// An entity to which instances belong: a `pxd::Entity`, or a type of the engine's that converts to one.
struct Owner {
  Owner(Entity who) : entity(who) {}
  template <class T,
            class = std::enable_if_t<std::is_same_v<decltype(Convert<T>::toScript(std::declval<T>())), Entity>>>
  Owner(const T& who) : entity(Convert<T>::toScript(who)) {}

  Entity entity;
};

/// Runs a game's scripts, a slice of each in every frame.
///
/// A call that fails leaves the manager as it was, apart from what a script did before the failure. A callback may call
/// any method but the destructor; where that is refused or put off in mid-frame, the method's comment says so. A
/// manager belongs to one thread at a time, and managers share nothing that changes.
///
/// Programs, functions and globals go by their names, or by `module:name` where two modules have the same one.
class PXD_API ScriptManager {
public:
  ScriptManager();
  explicit ScriptManager(const Limits& limits, Allocator* allocator = nullptr);
  ~ScriptManager();
  ScriptManager(const ScriptManager&) = delete;
  ScriptManager& operator=(const ScriptManager&) = delete;

  /// The manager for games that want just one. It is made on first use.
  static ScriptManager* instance();

  // ---- Modules

  /// Reads and verifies a binary, links its externs, gives its globals their first values, and starts its
  /// `trigger_on_init` programs. The result is the module's name: `name`, or else the file's stem.
  Result<std::string> load(const std::string& path, std::string_view name = {});
  Result<std::string> loadFromMemory(std::string_view bytes, std::string_view name);
  /// For what the assembler or the compiler made, or for a module that several managers share.
  Result<std::string> load(const VerifiedModule& module, std::string_view name = {});

  /// Stops the module's instances and forgets it. Fails if another module imports it.
  Result<> unload(std::string_view name);
  /// The names of the modules, in load order.
  std::vector<std::string> modules() const;
  /// The newest code of a loaded module.
  std::optional<VerifiedModule> module(std::string_view name) const;
  /// Whether the module is loaded, and its scripts now run as native code.
  bool isNative(std::string_view name) const;

  // ---- Saving, rewinding and reloading. Inside a callback, each of these is refused.

  /// Swaps a loaded module's code under its running instances. `name` is as for `load`.
  Result<ReloadReport> reload(const std::string& path, std::string_view name = {});
  Result<ReloadReport> reloadFromMemory(std::string_view bytes, std::string_view name);
  Result<ReloadReport> reload(const VerifiedModule& module, std::string_view name = {});
  /// Reloads several modules at once, which is quicker than one by one. If one fails, none changes.
  Result<std::vector<ReloadReport>> reloadAll(const std::vector<Patch>& patches);

  /// The whole state, with its code, in bytes that are the same on every platform. Settings and bindings are no state.
  Result<std::string> save(const SaveOptions& options = {}) const;
  /// A failure or a kill leaves an earlier file whole. One with hard links is overwritten; see docs/saving.md.
  Result<> saveToFile(const std::string& path, const SaveOptions& options = {}) const;
  /// Replaces the whole state, modules included. Handles and tickets from before the save are good again.
  /// The bytes may come from anyone.
  Result<Restored> restore(std::string_view bytes, const RestoreOptions& options = {});
  Result<Restored> restoreFromFile(const std::string& path, const RestoreOptions& options = {});

  /// The quick form of `save` and `restore`, for every frame. A rewind also brings back the code of its moment.
  Result<> snapshot(Snapshot& into) const;
  Result<> rewind(const Snapshot& snapshot);
  /// Equal wherever the state is equal, on every platform and in both interpreters. The modules' names count, which are
  /// their files' stems unless told. Paths, line numbers and the names of local variables do not.
  Result<std::uint64_t> stateHash() const;

  // ---- Frames

  /// Advances game time and runs one frame. Less than zero counts as zero. What is under a microsecond is carried over.
  /// Inside a callback it is refused, with a warning in the log.
  template <class Rep, class Period> void handleScripts(std::chrono::duration<Rep, Period> elapsed) {
    runFrame(std::chrono::duration<double, std::micro>(elapsed).count());
  }
  /// The same, with the real time since the last such call.
  void handleScripts();
  /// Keeps so much of the real time that has passed out of the next `handleScripts()`, as after a pause.
  void skipRealTime(std::chrono::microseconds duration);

  /// Whether there is any instance at all, asleep or not.
  bool hasRunningPrograms() const;
  /// No instance runs before this game time. Empty if none will run again without the engine's doing.
  std::optional<std::chrono::microseconds> nextWakeTime() const;

  /// The number of the frame that is running or, between frames, of the next one.
  std::uint64_t frame() const;
  std::chrono::microseconds time() const;

  // ---- Instances. What is started or woken during a frame first runs in the next.

  Checked<ProgramHandle> findProgram(std::string_view name) const;

  /// Starts an instance. A failure gives a null handle, and is also logged.
  template <class... Args> Checked<InstanceHandle> start(ProgramHandle program, const Args&... arguments) {
    if constexpr (sizeof...(Args) <= detail::mostPackedTypes && (detail::isPlain<std::decay_t<const Args>> && ...)) {
      std::uint64_t types = 1;
      static_cast<void>(((types = detail::packType(types, detail::scriptType<Args>())), ...));
      const std::array<detail::Cell, sizeof...(Args)> cells{detail::plainCell(arguments)...};
      if (const InstanceHandle started = startPlain(program, types, cells.data())) return started;
    }
    return start(program, Packed<Args...>{{Value(arguments)...}}.view());
  }
  template <class... Args> Checked<InstanceHandle> start(std::string_view program, const Args&... arguments) {
    return start(program, Packed<Args...>{{Value(arguments)...}}.view());
  }
  Checked<InstanceHandle> start(ProgramHandle program, Arguments arguments);
  Checked<InstanceHandle> start(std::string_view program, Arguments arguments);
  /// The same, for an instance that belongs to an entity.
  template <class Program, class... Args>
  Checked<InstanceHandle> start(Owner owner, const Program& program, const Args&... arguments) {
    return start(
        owner,
        static_cast<std::conditional_t<std::is_base_of_v<ProgramHandle, Program>, ProgramHandle, std::string_view>>(
            program),
        Packed<Args...>{{Value(arguments)...}}.view());
  }
  Checked<InstanceHandle> start(Owner owner, ProgramHandle program, Arguments arguments);
  Checked<InstanceHandle> start(Owner owner, std::string_view program, Arguments arguments);

  /// Ends the instance before its next opcode, and runs its defers. Safe inside a host function, even on the caller
  /// itself, whose defers then run when that returns. Returns false if it had already ended.
  bool stop(InstanceHandle instance);
  /// Stops the entity's instances, and returns how many those were.
  std::size_t stopAll(Owner owner);
  /// Cuts short a sleep, a wait or a join. Returns false if the instance is in none of them.
  bool wake(InstanceHandle instance);
  InstanceState state(InstanceHandle instance) const;
  /// Stops every instance, and runs no defer. Modules, globals, bindings and the time stay.
  void reset();

  /// For each program that has this trigger: wakes its parked instances or, if there are none, starts one.
  /// Returns how many instances that reached.
  std::size_t trigger(Trigger trigger, std::string_view subject = {});

  /// Fires an event: wakes all that `wait` for it, and triggers its `trigger_on` programs. Those take as many of
  /// the arguments as they have parameters; one whose types do not fit is skipped, with a warning in the log.
  template <class... Args> std::size_t emit(std::string_view event, const Args&... arguments) {
    return emit(event, Packed<Args...>{{Value(arguments)...}}.view());
  }
  std::size_t emit(std::string_view event, Arguments arguments);
  /// The same for the entity's instances alone. The programs that it starts belong to the entity.
  template <class... Args> std::size_t send(Owner owner, std::string_view event, const Args&... arguments) {
    return send(owner, event, Packed<Args...>{{Value(arguments)...}}.view());
  }
  std::size_t send(Owner owner, std::string_view event, Arguments arguments);

  /// Makes the time of an entity's or a module's instances run at so many times the game's, from 0 to 1,000. With 0
  /// they get no turns. The two scales multiply, and are part of the state.
  Result<> setTimeScale(Owner owner, double scale);
  Result<> setTimeScale(std::string_view module, double scale);

  // ---- What scripts can ask of the engine. A string view is good until the callback returns.
  // An exception from one of these faults the script that caused the call.

  void onSetInt(Target target, std::function<void(std::string_view name, int nr, int value)> handler);
  /// Without a handler, printed text goes to the log.
  void onPrint(std::function<void(std::string_view text)> handler);

  /// Makes a callable the `extern` of that name. Its types give the signature, which `load` checks.
  /// Binding a name again replaces the callable, and fails if a loaded module needs another signature.
  /// A failure is also logged.
  template <class F> Result<> bind(std::string_view name, F callable, BindOptions options = {}) {
    using Adapter = detail::AdapterOf<F>;
    static_assert(!Adapter::latent, "a callable that takes a pxd::Ticket is bound with bindLatent");
    return addBinding(name, Adapter::template make<typename Adapter::Returned>(std::move(callable)),
                      std::move(options));
  }
  /// The same for a member function. `object` is a pointer, which must stay good until `unbind`, or a shared pointer.
  template <class M, class Object, class = std::enable_if_t<std::is_member_function_pointer_v<M>>>
  Result<> bind(std::string_view name, M member, Object object, BindOptions options = {}) {
    if (object == nullptr) return refuseNullObject(name);
    return bind(name, detail::BoundMember<M, Object>{member, std::move(object)}, std::move(options));
  }

  /// Binds an `extern latent` whose result is an `R`. The callable takes a `pxd::Ticket` before the script's
  /// arguments, and the script waits until `resume` is called with it.
  template <class R = void, class F> Result<> bindLatent(std::string_view name, F callable, BindOptions options = {}) {
    using Adapter = detail::AdapterOf<F>;
    static_assert(Adapter::latent, "a latent callable takes a pxd::Ticket first");
    static_assert(std::is_void_v<typename Adapter::Returned>, "a latent callable gives its result through resume");
    if constexpr (!std::is_void_v<R>) static_cast<void>(&detail::toCell<R>); // Refuses a type that scripts do not know.
    return addBinding(name, Adapter::template make<R>(std::move(callable)), std::move(options));
  }
  template <class R = void, class M, class Object, class = std::enable_if_t<std::is_member_function_pointer_v<M>>>
  Result<> bindLatent(std::string_view name, M member, Object object, BindOptions options = {}) {
    if (object == nullptr) return refuseNullObject(name);
    return bindLatent<R>(name, detail::BoundMember<M, Object>{member, std::move(object)}, std::move(options));
  }

  /// Lets scripts read `thing.name`. The getter takes the thing, such as an entity, and gives the value.
  template <class Getter> Result<> bindProperty(std::string_view name, Getter getter, BindOptions options = {}) {
    return addProperty(name, detail::makeGetter(std::move(getter)), std::nullopt, std::move(options));
  }
  /// Lets them write it too. The setter takes the thing and the value.
  template <class Getter, class Setter,
            class = std::enable_if_t<!std::is_same_v<Setter, BindOptions> && !std::is_member_object_pointer_v<Setter>>>
  Result<> bindProperty(std::string_view name, Getter getter, Setter setter, BindOptions options = {}) {
    return addProperty(name, detail::makeGetter(std::move(getter)), detail::makeSetter(std::move(setter)),
                       std::move(options));
  }
  /// Makes a field the property, such as one of a component. `finder` takes the thing and gives a pointer to the object
  /// that has the field. Null faults the script, and with a pointer to const, the property is read-only.
  template <class Finder, class Object, class Field, class = std::enable_if_t<!std::is_function_v<Field>>>
  Result<> bindProperty(std::string_view name, Finder finder, Field Object::*field, BindOptions options = {}) {
    const detail::FieldAccess<Finder, Object, Field> access{std::make_shared<Finder>(std::move(finder)), field,
                                                            std::string(name)};
    return addProperty(name, detail::makeGetter(access.getter()), access.setter(), std::move(options));
  }

  /// Drops the function and the property of that name, even from inside them. A script that then calls it faults, until
  /// it is bound again. Latent calls that are under way can still be resumed. Fails if there is neither.
  Result<> unbind(std::string_view name);

  /// Binds a function whose types are known only at run time, as for another language. A result of another type faults
  /// the script. A latent one keeps its ticket, and its result is ignored.
  Result<>
  bindDynamic(const Extern& declaration,
              std::function<Value(Caller& caller, Ticket ticket, const std::vector<Value>& arguments)> callable,
              BindOptions options = {});
  /// The same with the table that the declaration's structs and maps stand in. Without one, a script's may be any.
  Result<>
  bindDynamic(const Extern& declaration, const TypeTable& types,
              std::function<Value(Caller& caller, Ticket ticket, const std::vector<Value>& arguments)> callable,
              BindOptions options = {});

  /// Ends a latent call, even from inside it. Fails, and harms nothing, if the script has gone, the ticket is
  /// used, or the result has the wrong type.
  Result<> resume(Ticket ticket, const Value& result = {});
  /// Ends a latent call with a fault of its script. Fails as `resume` does.
  Result<> fail(Ticket ticket, std::string_view message);

  /// Gives a C++ enum its name and members in `declarations`. Undeclared, it appears as `int`.
  /// From then on, a module does not load if its enum of that name gives a member another number.
  template <class E>
  void declareEnum(std::string_view name, const std::vector<std::pair<std::string, E>>& members,
                   std::string_view documentation = {}, const EnumOptions& options = {}) {
    std::vector<std::pair<std::string, std::int64_t>> numbered;
    numbered.reserve(members.size());
    for (const auto& member : members) numbered.emplace_back(member.first, detail::widen(member.second));
    addEnum(&detail::enumTag<E>, name, std::move(numbered), documentation, options);
  }

  /// Puts a `PXD_STRUCT` into `declarations` and the checks of `load`, although no binding may have it.
  template <class T> Result<> declareStruct(std::string_view documentation = {}) {
    static_assert(detail::scriptType<T>().kind() == TypeKind::structure,
                  "write PXD_STRUCT(Type, fields...) for this type");
    return addStruct(detail::hostType<T>(), documentation);
  }

  /// Puts an event that the engine fires into `declarations`, so that the compiler checks its listeners. Of the
  /// options, the names and the documentation count.
  template <class... Values> Result<> declareEvent(std::string_view name, BindOptions options = {}) {
    (static_cast<void>(&detail::toCell<Values>), ...); // Refuses a type that scripts do not know.
    return addEvent(name, {detail::hostType<Values>()...}, std::move(options));
  }

  /// The bindings as script source, for scripts to import.
  std::string declarations() const;
  Result<> writeDeclarations(const std::string& path) const;

  // ---- What the engine can ask of scripts. `T` is any type that `bind` knows, or `Value`.

  /// Runs a function to its end at once, within `Limits::callOpcodes`. One that can sleep or wait is refused, and so is
  /// one with a `ref` parameter.
  template <class T = Value, class... Args> Result<T> call(std::string_view function, const Args&... arguments) {
    return convert<T>(function, callFor(function, Packed<Args...>{{Value(arguments)...}}.view(), wanted<T>()));
  }
  template <class T> Result<T> call(std::string_view function, Arguments arguments) {
    return convert<T>(function, callFor(function, arguments, wanted<T>()));
  }
  /// With `expected`, a function that returns another type is refused.
  Result<Value> call(std::string_view function, Arguments arguments, std::optional<Type> expected = {});

  template <class T = Value> Result<T> global(std::string_view name) const {
    return convert<T>(name, readGlobal(name, wanted<T>()));
  }
  /// Fails on a constant.
  Result<> setGlobal(std::string_view name, const Value& value);

  // ---- Watching

  /// Called when an instance reaches its end, but not when it is stopped or faults.
  void onEnd(std::function<void(InstanceHandle instance, std::string_view program)> handler);
  void onFault(std::function<void(const Fault& fault)> handler);

  /// Inside a callback: the instance whose turn it is, and its program.
  InstanceHandle currentInstance() const;
  std::string_view currentProgram() const;

  /// Without their branches.
  std::size_t instanceCount() const;
  /// In start order.
  std::vector<InstanceInfo> instances(const InstanceQuery& query = {}) const;
  /// With at most so many levels of its call stack.
  std::optional<InstanceInfo> inspect(InstanceHandle instance, std::size_t levels = SIZE_MAX) const;
  std::string instancesJson() const;
  /// The variables in scope, and the operand stack from its bottom. `level` counts as `InstanceInfo::callStack` does.
  /// Of the instance whose turn it is, they can be seen only by an `Observer`.
  Result<std::vector<NamedValue>> variables(InstanceHandle instance, std::size_t level = 0) const;
  Result<std::vector<Value>> operands(InstanceHandle instance, std::size_t level = 0) const;
  Result<LevelTypes> types(InstanceHandle instance, std::size_t level = 0) const;
  Result<> setVariable(InstanceHandle instance, std::size_t level, std::string_view name, const Value& value);
  Result<std::vector<NamedValue>> globals(std::string_view module) const;
  /// These two change one part of a value. `path` has an index for `Value::at` at each level.
  Result<> setVariable(InstanceHandle instance, std::size_t level, std::string_view name,
                       const std::vector<std::size_t>& path, const Value& value);
  Result<> setGlobal(std::string_view name, const std::vector<std::size_t>& path, const Value& value);
  /// The observer must stay until it is removed. One that is added during a frame may miss the rest of it.
  void addObserver(Observer& observer);
  void removeObserver(Observer& observer);
  /// Bytes held from the allocator, which is what `Limits::managerMemory` bounds.
  std::uint64_t memoryUsed() const;

  // ---- The log. Unless told, warnings and errors go to standard error as text.

  void setLogLevel(LogLevel level);
  void setLogFormat(LogFormat format);
  /// Each of these three replaces the destination. The engine's logger also brings its level, and null means
  /// standard error again.
  void setLogger(std::shared_ptr<spdlog::logger> logger);
  Result<> logToFile(const std::string& path);
  void onLog(std::function<void(const LogRecord& record)> handler);
  /// Writes out what the file of `logToFile` still lacks. Fails if any record since that call could not be written.
  Result<> flushLog();

  // ---- Settings. A budget that is set during a frame takes effect in the next.

  /// The opcodes that one instance may run in one frame: 128 unless told, or `pxd::unlimited`.
  void setOpcodeBudget(std::uint32_t opcodes);
  std::uint32_t opcodeBudget() const;
  /// The same for one program, over what its source asks for, and up to `Limits::turnOpcodes`. 0 takes it back.
  Result<> setOpcodeBudget(std::string_view program, std::uint32_t opcodes);
  /// The opcodes of all instances in one frame: `pxd::unlimited` unless told. No turn begins once they are used up, and
  /// those that are left out go first in the next frame.
  void setFrameBudget(std::uint64_t opcodes);
  std::uint64_t frameBudget() const;
  void setTier(Tier tier);
  void setSeed(std::uint64_t seed);
  void setLimits(const Limits& limits);
  const Limits& limits() const;

private:
  template <class... Args> struct Packed {
    std::array<Value, sizeof...(Args)> values;
    Arguments view() const { return {values.data(), values.size()}; }
  };

  template <class T> static std::optional<detail::HostType> wanted() {
    if constexpr (std::is_same_v<T, Value> || std::is_void_v<T>) {
      return std::nullopt;
    } else {
      return detail::hostType<T>();
    }
  }

  template <class T> static Result<T> convert(std::string_view name, const Result<Value>& value) {
    if (!value) return value.error();
    if constexpr (std::is_void_v<T>) {
      return {};
    } else if constexpr (std::is_same_v<T, Value>) {
      return *value;
    } else {
      if (!detail::holds<T, true>(*value)) return outOfRange(name, *value);
      return value->as<T>();
    }
  }
  static Error outOfRange(std::string_view name, const Value& value);

  /// The quick way, for arguments of just the right types. Null leaves the start to the general way.
  InstanceHandle startPlain(ProgramHandle program, std::uint64_t types, const detail::Cell* arguments);
  void runFrame(double microseconds);
  Result<> addBinding(std::string_view name, detail::HostFunction function, BindOptions options);
  void addEnum(const void* tag, std::string_view name, std::vector<std::pair<std::string, std::int64_t>> members,
               std::string_view documentation, const EnumOptions& options);
  Result<> addProperty(std::string_view name, detail::HostFunction getter, std::optional<detail::HostFunction> setter,
                       BindOptions options);
  Result<> addStruct(const detail::HostType& type, std::string_view documentation);
  Result<> addEvent(std::string_view name, std::vector<detail::HostType> values, BindOptions options);
  Result<> refuseNullObject(std::string_view name);
  Result<Value> callFor(std::string_view function, Arguments arguments,
                        const std::optional<detail::HostType>& expected);
  Result<Value> readGlobal(std::string_view name, const std::optional<detail::HostType>& expected) const;

  std::unique_ptr<detail::Machine> machine_;
};

} // namespace pxd
