// Host functions and handlers.

#include "bridge.hpp"

#include <pxd/compiler.hpp>

using pxd::ScriptManager;
using pxd::c::attempt;
using pxd::c::given;
using pxd::c::must;

struct pxd_call { // NOLINT(readability-identifier-naming): the C API's name
  pxd::Caller& caller;
  pxd::Ticket ticket;
  pxd::Value result = {};
  std::exception_ptr failure = {}; ///< It waits here until the engine's frames are off the stack.
};

namespace {

template <class Work> void onCall(pxd_call* call, Work work) noexcept {
  try {
    if (call != nullptr) work();
  } catch (...) {
    call->failure = std::current_exception();
  }
}

/// A handler that passes on `text(what it is given)`.
template <class Given, class Text>
std::function<void(Given)> handlerOf(pxd_text_function function, void* user, Text text) {
  if (function == nullptr) return nullptr;
  return [=](Given subject) {
    const auto line = text(subject);
    function(user, line.data(), line.size());
  };
}

} // namespace

pxd_status pxd_bind(pxd_manager* manager, const char* declaration, pxd_host_function function, void* user) {
  return attempt(manager, [&](ScriptManager& scripts) {
    const pxd::VerifiedModule parsed =
        must(pxd::compile("extern " + std::string(given(declaration)) + ";" + manager->types, "declaration"))->module;
    const std::vector<pxd::Extern>& externs = parsed.module().externs;
    const bool isProperty = externs.size() == 2 && externs[1].name == externs[0].name + '=';
    if (externs.size() != 1 && !isProperty) throw std::invalid_argument("pxd_bind takes one declaration");
    const auto forward = [function = given(function), user](pxd::Caller& caller, pxd::Ticket ticket,
                                                            const std::vector<pxd::Value>& arguments) {
      pxd::c::ValueStore store;
      std::vector<pxd_value> values;
      values.reserve(arguments.size());
      for (const pxd::Value& argument : arguments) values.push_back(store.view(argument));
      pxd_call call{caller, ticket};
      function(user, &call, values.data(), values.size());
      if (call.failure) std::rethrow_exception(call.failure);
      return std::move(call.result);
    };
    pxd::BindOptions options;
    if (externs[0].latent) {
      options.onCancel = [manager](pxd::Ticket ticket) {
        if (manager->onCancel) manager->onCancel({ticket.instance, ticket.serial});
      };
    }
    for (const pxd::Extern& each : externs) must(scripts.bindDynamic(each, parsed.module().types, forward, options));
  });
}

pxd_status pxd_declare(pxd_manager* manager, const char* types) {
  return attempt(manager, [&](ScriptManager& /*scripts*/) {
    const std::string added = given(types);
    // The new text goes first, so that messages count its lines.
    const pxd::VerifiedModule parsed = must(pxd::compile(added + manager->types, "types"))->module;
    if (!parsed.module().externs.empty())
      throw std::invalid_argument("pxd_declare takes types; give an extern to pxd_bind");
    manager->types += '\n' + added;
  });
}

pxd_status pxd_unbind(pxd_manager* manager, const char* name) {
  return attempt(manager, [&](ScriptManager& scripts) { must(scripts.unbind(given(name))); });
}

void pxd_return(pxd_call* call, const pxd_value* result) {
  onCall(call, [&] { call->result = pxd::c::fromC(*given(result)); });
}
void pxd_fail(pxd_call* call, const char* message) {
  onCall(call, [&] { call->caller.fail(given(message)); });
}
void pxd_charge(pxd_call* call, uint32_t opcodes) {
  onCall(call, [&] { call->caller.charge(opcodes); });
}
pxd_ticket pxd_call_ticket(const pxd_call* call) {
  return call != nullptr ? pxd_ticket{call->ticket.instance, call->ticket.serial} : pxd_ticket{};
}

pxd_status pxd_resume(pxd_manager* manager, pxd_ticket ticket, const pxd_value* result) {
  return attempt(manager, [&](ScriptManager& scripts) {
    must(scripts.resume({ticket.instance, ticket.serial}, result != nullptr ? pxd::c::fromC(*result) : pxd::Value()));
  });
}

pxd_status pxd_fail_ticket(pxd_manager* manager, pxd_ticket ticket, const char* message) {
  return attempt(manager, [&](ScriptManager& scripts) {
    must(scripts.fail({ticket.instance, ticket.serial}, given(message)));
  });
}

uint64_t pxd_call_owner(const pxd_call* call) { return call != nullptr ? call->caller.owner().id : 0; }

pxd_status pxd_on_cancel(pxd_manager* manager, pxd_cancel_function function, void* user) {
  return attempt(manager, [&](ScriptManager& /*scripts*/) {
    manager->onCancel = nullptr;
    if (function != nullptr) manager->onCancel = [=](pxd_ticket ticket) { function(user, ticket); };
  });
}

pxd_status pxd_on_setint(pxd_manager* manager, pxd_setint_function function, void* user) {
  return attempt(manager, [&](ScriptManager& scripts) {
    for (int target = PXD_MODEL; target <= PXD_CAMERA; ++target) {
      scripts.onSetInt(static_cast<pxd::Target>(target), [=](std::string_view name, int nr, int value) {
        if (function != nullptr)
          function(user, target, name.data(), nr, value); // A script's string ends with a zero byte.
      });
    }
  });
}

pxd_status pxd_on_print(pxd_manager* manager, pxd_text_function function, void* user) {
  return attempt(manager, [&](ScriptManager& scripts) {
    scripts.onPrint(handlerOf<std::string_view>(function, user, [](std::string_view text) { return text; }));
  });
}

pxd_status pxd_on_fault(pxd_manager* manager, pxd_text_function function, void* user) {
  return attempt(manager, [&](ScriptManager& scripts) {
    scripts.onFault(
        handlerOf<const pxd::Fault&>(function, user, [](const pxd::Fault& fault) { return toString(fault); }));
  });
}

pxd_status pxd_on_log(pxd_manager* manager, int32_t level, pxd_text_function function, void* user) {
  return attempt(manager, [&](ScriptManager& scripts) {
    if (level < PXD_LOG_TRACE || level > PXD_LOG_OFF) throw std::invalid_argument("there is no such log level");
    scripts.setLogLevel(static_cast<pxd::LogLevel>(level));
    scripts.onLog(handlerOf<const pxd::LogRecord&>(function, user,
                                                   [](const pxd::LogRecord& record) { return toString(record); }));
  });
}
