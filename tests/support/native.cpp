#include "support/native.hpp"

#include <native_builder.hpp>
#include <pxd/detail/native_source.hpp>

#include <set>

namespace test {

void buildNativeTexts(const Lines& texts, const Lines& flags) {
  const TemporaryFolder folder;
  pxd::detail::NativeBuild build{
      {""}, {"-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-pedantic", "-Werror"}, folder.path("cache")};
  build.flags.insert(build.flags.end(), flags.begin(), flags.end());
#ifdef PXD_SANITIZERS
  build.flags.insert(build.flags.end(), {"-fsanitize=" PXD_SANITIZERS, "-fno-sanitize-recover=all"});
#endif
  for (const std::string& text : std::set(texts.begin(), texts.end())) {
    if (build.sources.back().size() > 1'000'000) build.sources.emplace_back();
    build.sources.back() += text;
  }
  if (const pxd::Result<> built = pxd::detail::buildAndLoadNative(build); !built)
    throw std::runtime_error(built.error().message);
}

void buildNative(const std::vector<pxd::VerifiedModule>& modules, const Lines& flags, std::string_view name) {
  Lines texts;
  for (const pxd::VerifiedModule& module : modules) {
    const pxd::Result<Lines> files = pxd::detail::writeNativeSource(module, name, 3);
    if (!files) throw std::runtime_error(files.error().message);
    texts.insert(texts.end(), files->begin(), files->end());
  }
  buildNativeTexts(texts, flags);
}

} // namespace test
