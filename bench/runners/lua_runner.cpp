// Built twice: with Lua 5.4, and with LuaJIT, which takes `mode=off`, `mode=on` or `mode=ffi`.

#include "agenda.hpp"
#include "large_program.hpp"
#include "race_agenda.hpp"

#include <lua.hpp>

namespace bench {
namespace {

using State = std::unique_ptr<lua_State, decltype(&lua_close)>;

void check(lua_State* lua, int status) {
  if (status == 0) return;
  const char* message = lua_tostring(lua, -1);
  throw std::runtime_error(message != nullptr ? message : "Lua failed without a message");
}

void execute(lua_State* lua, const std::string& source) {
  check(lua, luaL_loadstring(lua, source.c_str()));
  check(lua, lua_pcall(lua, 0, 0, 0));
}

#ifdef LUAJIT_VERSION

int resume(lua_State* thread, int arguments) { return lua_resume(thread, arguments); }

void chooseMode(lua_State* lua, const std::string& mode) {
  if (mode == "off") {
    execute(lua, "jit.off()");
  } else if (mode == "ffi") {
    execute(lua, R"(
      local ffi = require "ffi"
      ffi.cdef [[
        int hostSense(int id);
        void hostPut(int id, int value);
        void hostSay(const char* line, size_t size);
        void hostPlace(int id, double x, double y);
      ]]
      local C = ffi.C
      sense, put, place = C.hostSense, C.hostPut, C.hostPlace
      function say(line) C.hostSay(line, #line) end
    )");
  } else if (!mode.empty() && mode != "on") {
    throw std::runtime_error("mode must be off, on or ffi");
  }
}

#else

int resume(lua_State* thread, int arguments) {
  int results = 0;
  return lua_resume(thread, nullptr, arguments, &results);
}

void chooseMode(lua_State* lua, const std::string& mode) {
  if (mode == "generational") lua_gc(lua, LUA_GCGEN, 0, 0);
}

#endif

int intAt(lua_State* lua, int index) { return static_cast<int>(lua_tointeger(lua, index)); }

// These check none of their arguments.
int sense(lua_State* lua) {
  lua_pushinteger(lua, hostSense(intAt(lua, 1)));
  return 1;
}

int put(lua_State* lua) {
  hostPut(intAt(lua, 1), intAt(lua, 2));
  return 0;
}

int say(lua_State* lua) {
  std::size_t size = 0;
  const char* line = lua_tolstring(lua, 1, &size);
  hostSay(line, size);
  return 0;
}

int place(lua_State* lua) {
  hostPlace(intAt(lua, 1), lua_tonumber(lua, 2), lua_tonumber(lua, 3));
  return 0;
}

State openLua(const Request& request) {
  State state(luaL_newstate(), lua_close);
  lua_State* lua = state.get();
  luaL_openlibs(lua);
  lua_register(lua, "sense", sense);
  lua_register(lua, "put", put);
  lua_register(lua, "say", say);
  lua_register(lua, "place", place);
  chooseMode(lua, request.text("mode"));
  return state;
}

class Coroutines final : public Runtime {
public:
  Coroutines(const Workload& workload, const Request& request) : state_(openLua(request)), waits_(workload.signalled) {
    execute(lua(), readScript(workload.script, "lua"));
    lua_getglobal(lua(), std::string(workload.name).c_str());
    program_ = luaL_ref(lua(), LUA_REGISTRYINDEX);
    lua_newtable(lua()); // It stays at index 1, and keeps the coroutines from the collector.
  }

  void start(int count) override {
    for (int id = 0; id < count; ++id) {
      lua_State* thread = takeThread();
      lua_rawgeti(thread, LUA_REGISTRYINDEX, program_);
      lua_pushinteger(thread, id);
      agenda_.add({thread, 1});
    }
  }

  void emit(std::string_view event) override {
    // Lua interns short strings, and the script holds on to these, so an address stands for a name.
    lua_pushlstring(lua(), event.data(), event.size());
    agenda_.emit(lua_tostring(lua(), -1));
    lua_pop(lua(), 1);
  }

  void frame() override {
    agenda_.frame([this](Script& script) {
      lua_State* thread = script.thread;
      const int status = resume(thread, script.arguments);
      script.arguments = 0;
      if (status != LUA_YIELD) {
        check(thread, status);
        finished_.push_back(thread);
        return Pause::end();
      }
      const Pause pause = waits_ ? Pause::wait(lua_tostring(thread, -1)) : Pause::sleep(intAt(thread, -1));
      lua_pop(thread, 1);
      return pause;
    });
  }

  bool running() const override { return agenda_.running(); }
  void collectGarbage() override { lua_gc(lua(), LUA_GCCOLLECT, 0); }

private:
  struct Script {
    lua_State* thread;
    int arguments;
  };

  lua_State* lua() const { return state_.get(); }

  lua_State* takeThread() {
    if (finished_.empty()) {
      lua_State* thread = lua_newthread(lua());
      lua_rawseti(lua(), 1, ++threads_);
      return thread;
    }
    lua_State* thread = finished_.back();
    finished_.pop_back();
    return thread;
  }

  State state_;
  bool waits_; ///< Whether the workload yields names or numbers, which saves asking each time.
  int program_ = 0;
  int threads_ = 0;
  std::vector<lua_State*> finished_;
  Agenda<Script> agenda_;
};

/// A script, and a coroutine for each branch of its race.
struct LuaRacer {
  lua_State* lua; ///< The table at its index 1 keeps the coroutines from the collector.
  int id;
  std::array<lua_State*, 4> threads = {};
  int arguments = 1;

  lua_State* makeThread(int index) {
    lua_State* thread = threads[static_cast<std::size_t>(index)] = lua_newthread(lua);
    lua_rawseti(lua, 1, 4 * id + index + 1);
    return thread;
  }

  /// LuaJIT cannot reset a coroutine that has lost, so it needs a new one.
  lua_State* emptyThread(int branch) {
    lua_State* thread = threads[static_cast<std::size_t>(branch)];
    if (thread != nullptr && lua_status(thread) != LUA_YIELD) return thread;
#ifndef LUAJIT_VERSION
    if (thread != nullptr && lua_resetthread(thread) == LUA_OK) return thread;
#endif
    return makeThread(branch);
  }

  Pause resume(int branch) const {
    lua_State* thread = threads[static_cast<std::size_t>(branch)];
    if (const int status = bench::resume(thread, 0); status != LUA_YIELD) {
      check(thread, status);
      return Pause::end();
    }
    const Pause pause = lua_type(thread, -1) == LUA_TSTRING ? Pause::wait(this) : Pause::sleep(intAt(thread, -1));
    lua_pop(thread, 1);
    return pause;
  }

  bool goOn() {
    lua_State* script = threads[3];
    if (const int status = bench::resume(script, std::exchange(arguments, 0)); status != LUA_YIELD) {
      check(script, status);
      return false;
    }
    for (int branch = 2; branch >= 0; --branch) lua_xmove(script, emptyThread(branch), 1);
    return true;
  }
};

class RacingCoroutines final : public RacingRuntime<LuaRacer> {
public:
  RacingCoroutines(const Workload& workload, const Request& request)
      : state_(openLua(request)), program_(workload.name) {
    execute(state_.get(), readScript(workload.script, "lua"));
    lua_newtable(state_.get());
  }

  void start(int count) override {
    for (int id = 0; id < count; ++id) {
      LuaRacer racer{state_.get(), id};
      lua_State* script = racer.makeThread(3);
      lua_getglobal(script, program_.c_str());
      lua_pushinteger(script, id);
      agenda().add(racer);
    }
  }
  void collectGarbage() override { lua_gc(state_.get(), LUA_GCCOLLECT, 0); }

private:
  State state_;
  std::string program_;
};

void measureLargeProgram(const Request& request) {
  const LargeProgram large = generateLargeProgram(request.number("lines", 100'000));
  const State state = openLua(request);
  lua_State* lua = state.get();
  lua_gc(lua, LUA_GCSTOP, 0);
  trimMemory();

  const Stopwatch watch(request);
  check(lua, luaL_loadbuffer(lua, large.lua.data(), large.lua.size(), "large"));
  printFigure("compileMs", watch.milliseconds());

  resetHost(static_cast<int>(large.programs.size()));
  check(lua, lua_pcall(lua, 0, 0, 0));
  int id = 0;
  for (const std::string& program : large.programs) {
    lua_getglobal(lua, program.c_str());
    lua_pushinteger(lua, id++);
    check(lua, lua_pcall(lua, 1, 0, 0));
  }
  printChecksum(hostChecksum());
}

std::unique_ptr<Runtime> make(const Workload& workload, const Request& request) {
  if (workload.owned) return std::make_unique<RacingCoroutines>(workload, request);
  return std::make_unique<Coroutines>(workload, request);
}

} // namespace
} // namespace bench

int main(int argc, char** argv) {
  return bench::serve(argc, argv, bench::make, {{"large", bench::measureLargeProgram}});
}
