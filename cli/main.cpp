// The command line of `pxd`.

#include "commands.hpp"
#include "console.hpp"

#include <pxd/detail/language_server.hpp>
#include <pxd/detail/text.hpp>

#include <CLI/CLI.hpp>

#include <charconv>
#include <sstream>

namespace {

/// CLI11 would read `-1` as the largest number, and `010` as eight.
template <class Number> CLI::Validator wholeNumber() {
  const auto check = [](std::string& text) -> std::string {
    Number value = 0;
    const auto read = std::from_chars(text.data(), text.data() + text.size(), value);
    if (read.ec != std::errc() || read.ptr != text.data() + text.size()) {
      return "'" + text + "' is not a whole number from 0 to " + std::to_string(std::numeric_limits<Number>::max());
    }
    text = std::to_string(value);
    return {};
  };
  return {check, ""};
}

CLI::Validator positiveNumber() {
  const auto check = [](const std::string& text) -> std::string {
    double value = 0;
    const bool fine = CLI::detail::lexical_cast(text, value) && value >= 0.001 && value <= 1e12;
    return fine ? "" : "'" + text + "' is not a number from 0.001 to 1e12";
  };
  return {check, ""};
}

template <class Value, class Target>
void addChoice(CLI::App& command, const char* flag, Target& target,
               const std::vector<std::pair<std::string, Value>>& choices, const char* help) {
  std::vector<std::string> names;
  std::string listed;
  for (const auto& choice : choices) listed += (listed.empty() ? "" : "|") + names.emplace_back(choice.first);
  const auto store = [&target, choices](const std::string& text) {
    for (const auto& [name, value] : choices) {
      if (name == text) target = value;
    }
  };
  command.add_option_function<std::string>(flag, store, help)
      ->check(CLI::IsMember(names).description(""))
      ->type_name(listed);
}

void addOptimization(CLI::App& command, bool& optimize) {
  addChoice<bool>(command, "-O", optimize, {{"0", false}, {"1", true}}, "-O0 turns the optimiser off");
}

void addNamedFiles(CLI::App& command, std::vector<cli::NamedFile>& files) {
  const auto store = [&files](const std::vector<std::string>& texts) {
    for (const std::string& text : texts) {
      const std::size_t sign = text.find('=');
      if (sign == 0 || sign == std::string::npos || sign + 1 == text.size())
        throw CLI::ValidationError("--module", "'" + text + "' is not a name and a file, as in shop=mods/main.prg");
      const std::string name = text.substr(0, sign);
      if (std::any_of(files.begin(), files.end(), [&](const cli::NamedFile& each) { return each.name == name; }))
        throw CLI::ValidationError("--module", "the name '" + name + "' is given twice");
      files.push_back({name, text.substr(sign + 1)});
    }
  };
  command.add_option_function<std::vector<std::string>>("--module", store, "Run FILE as the module NAME")
      ->type_name("NAME=FILE")
      ->allow_extra_args(false);
}

void describeRun(CLI::App& command, cli::RunOptions& options) {
  using pxd::LogLevel;
  command.add_option("FILE", options.files, "Scripts, each loaded as a module")->type_name("");
  auto* frameMs =
      command.add_option("--frame-ms", options.frameMs, "Simulated time: frame f is at f * MS, as fast as possible");
  frameMs->type_name("MS")->check(positiveNumber());
  command.add_option("--fps", options.fps, "Pace real frames at N a second")
      ->type_name("N")
      ->check(positiveNumber())
      ->excludes(frameMs);
  command.add_option("--frames", options.frames, "Stop after N frames")
      ->type_name("N")
      ->transform(wholeNumber<std::uint64_t>());
  command
      .add_option("--budget", options.budget, "Opcodes for each script in each frame: 128 unless told, 0 for no limit")
      ->type_name("N")
      ->transform(wholeNumber<std::uint32_t>());
  command.add_option("--seed", options.seed, "The seed of random()")
      ->type_name("N")
      ->transform(wholeNumber<std::uint64_t>());
  addChoice<pxd::Tier>(command, "--tier", options.tier,
                       {{"fast", pxd::Tier::fast}, {"reference", pxd::Tier::reference}, {"native", pxd::Tier::native}},
                       "An interpreter, or native code from the system's compiler: fast unless told");
  command
      .add_option("--events", options.events,
                  R"(Triggers to fire: [{"frame": 3, "trigger": "click", "subject": "door"}])")
      ->type_name("FILE");
  command.add_option("--trace", options.trace, "Write one JSON line for each effect; - for standard output")
      ->type_name("FILE");
  addChoice<LogLevel>(command, "--log-level", options.logLevel,
                      {{"trace", LogLevel::trace},
                       {"debug", LogLevel::debug},
                       {"info", LogLevel::info},
                       {"warn", LogLevel::warning},
                       {"warning", LogLevel::warning},
                       {"error", LogLevel::error},
                       {"off", LogLevel::off}},
                      "What to log: warning unless told");
  command.add_option("--log-file", options.logFile, "Append the log to a file, and not to standard error")
      ->type_name("FILE");
  command.add_flag("--log-json", options.logJson, "Log JSON lines");
  addOptimization(command, options.optimize);
  command
      .add_option("--frame-budget", options.frameBudget,
                  "Opcodes for all scripts together in each frame: no limit unless told")
      ->type_name("N")
      ->transform(wholeNumber<std::uint64_t>());
  command.add_option("--save", options.save, "Save the game when the run stops")->type_name("FILE");
  auto* restore = command.add_option("--restore", options.restore,
                                     "Go on from a save; scripts that differ from it are reloaded over it");
  restore->type_name("FILE");
  command.add_flag("--drop-unlisted", options.dropUnlisted, "Leave out the save's modules that no FILE stands for")
      ->needs(restore);
  addNamedFiles(command, options.namedFiles);
  command.add_flag("--watch", options.watch,
                   "Reload scripts when they or their imports are saved, and run until stopped");
  command.add_flag("--profile", options.profile, "Print the opcodes and time of each program, function and line");
  command.add_option("--profile-trace", options.profileTrace, "Profile, and write a trace that Perfetto opens")
      ->type_name("FILE");
  addChoice<bool>(command, "--profile-by", options.profileLines, {{"line", true}, {"program", false}},
                  "With program, profile only the programs, at their usual speed");
  command.get_option("--profile-by")->each([&options](const std::string& /*choice*/) { options.profile = true; });
  auto* port = command.add_option("--debug-port", options.debugPort,
                                  "Let a debugger attach at this port of 127.0.0.1; 0 for any free one");
  port->type_name("N")->transform(wholeNumber<std::uint16_t>());
  command.add_flag("--debug-wait", options.debugWait, "Run no frame until a debugger has attached")->needs(port);
}

/// An unset variable of the shell gives one, which must not pass for a save that was made.
void warnOfEmptyPaths(const CLI::App& command) {
  for (const char* flag : {"--save", "--restore", "--events", "--trace", "--log-file", "--profile-trace"}) {
    const CLI::Option& option = *command.get_option(flag);
    if (option.count() > 0 && option.as<std::string>().empty())
      cli::tell(std::string("warning: ") + flag + " is given an empty path, and does nothing");
  }
}

void describeBuild(CLI::App& command, cli::BuildOptions& options) {
  command.add_option("IN", options.input, "The script")->type_name("")->required();
  command.add_option("-o,--output", options.output, "The file to write")->type_name("OUT");
  command.add_flag("--classic", options.classic, "Write the classic format, or say what it cannot hold");
}

cli::Status runCommandLine(int argc, char** argv) {
  CLI::App app("pxd runs game scripts. A FILE is source (.prg), assembly (.asm, .a) or a binary (.cde).", "pxd");
  app.set_version_flag("--version", "pxd " PXD_VERSION);
  app.footer("Exit status: 0; 1 for an error in a script or a file; 2 for a wrong call.");
  app.require_subcommand(0, 1);
  app.failure_message([](const CLI::App* /*command*/, const CLI::Error& error) {
    return pxd::detail::printable(error.what()) + "\nRun with --help for more information.\n";
  });
  cli::Status status = cli::success;

  cli::RunOptions run;
  CLI::App& runCommand = *app.add_subcommand("run", "Run scripts in the demo engine until none can run again");
  describeRun(*runCommand.callback([&] {
    warnOfEmptyPaths(runCommand);
    if (run.files.empty() && run.namedFiles.empty() && (run.restore.empty() || run.dropUnlisted))
      throw CLI::RequiredError("FILE");
    status = cli::run(run);
  }),
              run);

  cli::BuildOptions build;
  const auto runBuild = [&] {
    if (build.output.empty() && !build.assembly) throw CLI::RequiredError("--output");
    status = cli::build(build);
  };
  describeBuild(*app.add_subcommand("asm", "Assemble a file into a binary")->callback(runBuild), build);
  CLI::App& compile = *app.add_subcommand("compile", "Compile a source into a binary")->callback(runBuild);
  describeBuild(compile, build);
  addOptimization(compile, build.optimize);
  auto* assembly =
      compile.add_flag("-S", build.assembly, "Write assembly beside its source lines; without -o, to standard output");
  auto* native =
      compile.add_flag("--native", build.native, "Write C++ for the game's own compiler")->excludes(assembly);
  compile
      .add_option("--files", build.nativeFiles,
                  "Spread it over OUT.cpp, OUT-2.cpp and so on, to build them in parallel")
      ->type_name("N")
      ->transform(wholeNumber<std::uint32_t>())
      ->check(CLI::Range(1, 1000))
      ->needs(native);

  std::string file;
  app.add_subcommand("dis", "Print assembly that assembles to the same module")
      ->callback([&] { status = cli::disassemble(file); })
      ->add_option("FILE", file, "The script")
      ->type_name("")
      ->required();

  bool asJson = false;
  CLI::App& inspect = *app.add_subcommand("inspect", "Show what a save or a script holds")->callback([&] {
    status = cli::inspect(file, asJson);
  });
  inspect.add_option("FILE", file, "The save or the script")->type_name("")->required();
  inspect.add_flag("--json", asJson, "As JSON, in full");

  std::vector<std::string> files;
  app.add_subcommand("check", "Report errors and warnings, and run nothing")
      ->callback([&] { status = cli::check(files); })
      ->add_option("FILE", files, "The scripts")
      ->type_name("")
      ->required();

  app.add_subcommand("lsp", "Serve an editor over the Language Server Protocol, on standard input and output")
      ->callback([&] { status = pxd::lsp::serveStandardStreams(PXD_VERSION) ? cli::success : cli::scriptError; })
      ->add_flag("--stdio")
      ->description("Changes nothing; some editors pass it");
  app.add_subcommand("dap", "Serve an editor over the Debug Adapter Protocol, on standard input and output")
      ->callback([&] { status = cli::serveDebugAdapter(); });

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    std::ostringstream text;
    const bool isHelp = app.exit(error, text, text) == 0;
    cli::writeText(isHelp ? stdout : stderr, text.str());
    return isHelp ? cli::success : cli::wrongCall;
  }
  if (!app.get_subcommands().empty()) return status;
  cli::writeText(stderr, app.help());
  return cli::wrongCall;
}

} // namespace

int main(int argc, char** argv) {
  cli::prepareConsole();
  try {
    const cli::Status status = runCommandLine(argc, argv);
    return cli::flushConsole() || status != cli::success ? status : cli::scriptError;
  } catch (const std::exception& exception) {
    cli::tell("pxd: error: " + pxd::detail::printable(exception.what()));
    return cli::scriptError;
  }
}
