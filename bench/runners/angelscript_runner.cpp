#include "agenda.hpp"

#include <angelscript.h>
#include <angelscript/scriptarray.h>
#include <angelscript/scriptstdstring.h>
#include <fmt/core.h>

#include <cmath>
#include <optional>
#include <unordered_set>

#ifdef AS_USE_NAMESPACE
using namespace AngelScript;
#endif

namespace bench {
namespace {

void check(int status, const char* action) {
  if (status < 0) throw std::runtime_error(fmt::format("AngelScript could not {}: error {}", action, status));
}

void showMessage(const asSMessageInfo* info, void* /*data*/) {
  fmt::print(stderr, "{}:{}:{}: {}\n", info->section, info->row, info->col, info->message);
}

void say(const std::string& line) { hostSay(line.data(), line.size()); }

double squareRoot(double x) { return std::sqrt(x); }

/// A map to ints, as a value type for scripts. `Passed` is how a key comes from a script.
template <class Key, class Passed> class IntsBy {
public:
  static void declare(asIScriptEngine& engine, const char* name, std::string_view key, std::string_view passed) {
    const auto behave = [&](asEBehaviours when, const asSFuncPtr& function) {
      check(engine.RegisterObjectBehaviour(name, when, "void f()", function, asCALL_CDECL_OBJFIRST), "declare a map");
    };
    const auto method = [&](const std::string& declaration, const asSFuncPtr& function) {
      check(engine.RegisterObjectMethod(name, declaration.c_str(), function, asCALL_CDECL_OBJFIRST), "declare a map");
    };
    check(engine.RegisterObjectType(name, sizeof(IntsBy), asOBJ_VALUE | asOBJ_APP_CLASS_CD), "declare a map");
    behave(asBEHAVE_CONSTRUCT, asFUNCTION(construct));
    behave(asBEHAVE_DESTRUCT, asFUNCTION(destruct));
    method(fmt::format("int &opIndex({})", passed), asFUNCTION(at));
    method(fmt::format("void remove({})", passed), asFUNCTION(remove));
    method(fmt::format("bool next({} &out, int &out)", key), asFUNCTION(next));
  }

private:
  using Map = std::unordered_map<Key, int>;

  static void construct(void* memory) { new (memory) IntsBy; }
  static void destruct(IntsBy& self) { self.~IntsBy(); }
  static int& at(IntsBy& self, Passed key) { return self.map_[key]; }
  static void remove(IntsBy& self, Passed key) { self.map_.erase(key); }

  /// Gives each entry in turn, then false, and then begins again.
  static bool next(IntsBy& self, Key& key, int& value) {
    const auto entry = self.given_ ? std::next(*self.given_) : self.map_.begin();
    self.given_.reset();
    if (entry == self.map_.end()) return false;
    self.given_ = entry;
    std::tie(key, value) = *entry;
    return true;
  }

  Map map_;
  std::optional<typename Map::iterator> given_;
};

class Contexts final : public Runtime {
public:
  explicit Contexts(const Workload& workload) {
    engine_->SetMessageCallback(asFUNCTION(showMessage), nullptr, asCALL_CDECL);
    engine_->SetEngineProperty(asEP_BUILD_WITHOUT_LINE_CUES, 1);
    engine_->SetEngineProperty(asEP_AUTO_GARBAGE_COLLECT, 0);
    // A context starts with 4 KiB of stack unless told, which suits one deep script but not many shallow ones.
    if (workload.instances > 1) {
      engine_->SetEngineProperty(asEP_INIT_STACK_SIZE, 128);
      engine_->SetEngineProperty(asEP_INIT_CALL_STACK_SIZE, 2);
    }
    RegisterScriptArray(engine_, false);
    RegisterStdString(engine_);
    IntsBy<int, int>::declare(*engine_, "IntMap", "int", "int");
    IntsBy<std::string, const std::string&>::declare(*engine_, "StringMap", "string", "const string &in");
    bind("double sqrt(double)", asFUNCTION(squareRoot));
    bind("int sense(int)", asFUNCTION(hostSense));
    bind("void put(int, int)", asFUNCTION(hostPut));
    bind("void say(const string &in)", asFUNCTION(say));
    bind("void place(int, double, double)", asFUNCTION(hostPlace));
    bind("void sleep(int)", asFUNCTION(sleep));
    bind("void wait(const string &in)", asFUNCTION(wait));

    asIScriptModule* module = engine_->GetModule("bench", asGM_ALWAYS_CREATE);
    const std::string source = readScript(workload.script, "as");
    check(module->AddScriptSection("bench", source.data(), source.size()), "read the script");
    check(module->Build(), "compile the script");
    program_ = module->GetFunctionByName(std::string(workload.name).c_str());
  }

  ~Contexts() override {
    for (asIScriptContext* context : all_) {
      context->Abort();
      context->Release();
    }
    engine_->ShutDownAndRelease();
  }
  Contexts(const Contexts&) = delete;
  Contexts& operator=(const Contexts&) = delete;

  void start(int count) override {
    for (int id = 0; id < count; ++id) {
      if (finished_.empty()) finished_.push_back(all_.emplace_back(engine_->CreateContext()));
      asIScriptContext* context = finished_.back();
      finished_.pop_back();
      check(context->Prepare(program_), "start the script");
      context->SetArgDWord(0, static_cast<asDWORD>(id));
      agenda_.add(context);
    }
  }

  void emit(std::string_view event) override { agenda_.emit(intern(std::string(event))); }

  void frame() override {
    active = this;
    agenda_.frame([this](asIScriptContext* context) {
      current_ = context;
      const int status = context->Execute();
      if (status == asEXECUTION_SUSPENDED) return pause_;
      if (status != asEXECUTION_FINISHED) throw std::runtime_error(fmt::format("a script ended in state {}", status));
      finished_.push_back(context);
      return Pause::end();
    });
  }

  bool running() const override { return agenda_.running(); }

private:
  static inline thread_local Contexts* active = nullptr;

  static void sleep(int ms) { active->suspend(Pause::sleep(ms)); }
  static void wait(const std::string& event) { active->suspend(Pause::wait(active->intern(event))); }

  void suspend(Pause pause) {
    pause_ = pause;
    current_->Suspend();
  }

  const void* intern(const std::string& event) { return &*events_.insert(event).first; }

  void bind(const char* declaration, const asSFuncPtr& function) {
    check(engine_->RegisterGlobalFunction(declaration, function, asCALL_CDECL), "bind a function");
  }

  asIScriptEngine* engine_ = asCreateScriptEngine();
  asIScriptFunction* program_ = nullptr;
  asIScriptContext* current_ = nullptr;
  Pause pause_;
  std::vector<asIScriptContext*> all_;
  std::vector<asIScriptContext*> finished_;
  std::unordered_set<std::string> events_;
  Agenda<asIScriptContext*> agenda_;
};

std::unique_ptr<Runtime> make(const Workload& workload, const Request& /*request*/) {
  return std::make_unique<Contexts>(workload);
}

} // namespace
} // namespace bench

int main(int argc, char** argv) { return bench::serve(argc, argv, bench::make); }
