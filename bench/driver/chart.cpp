#include "report.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bench {
namespace {

constexpr std::size_t columns = 2;
constexpr std::size_t margin = 20;
constexpr std::size_t headingHeight = 52;
constexpr std::size_t panelWidth = 410;
constexpr std::size_t labelWidth = 150;
constexpr std::size_t rowHeight = 18;
constexpr double longestBar = 200;

// The chart brings its own background, so it stays readable on a page whose theme is not the system's.
constexpr std::string_view style = R"(<style>
text { font-family: system-ui, "Segoe UI", Helvetica, Arial, sans-serif; font-size: 12px; fill: #1f2328; }
.title { font-size: 14px; font-weight: bold; }
.strong { font-weight: bold; }
.paper { fill: #ffffff; stroke: #d0d7de; }
.ours { fill: #0969da; }
.peer { fill: #9aa4ae; }
@media (prefers-color-scheme: dark) {
  text { fill: #e6edf3; }
  .paper { fill: #0d1117; stroke: #30363d; }
  .ours { fill: #58a6ff; }
  .peer { fill: #606a76; }
}
</style>
)";

std::string drawPanel(const Panel& panel, std::size_t x, std::size_t y) {
  std::string svg = fmt::format("<text class='title' x='{}' y='{}'>{}</text>\n", x, y + 12, panel.title);
  double slowest = 0;
  for (const Panel::Bar& bar : panel.bars) slowest = std::max(slowest, bar.ms);
  for (const Panel::Bar& bar : panel.bars) {
    y += rowHeight;
    const double length = std::max(1.0, longestBar * bar.ms / slowest);
    const char* weight = bar.ours ? " class='strong'" : "";
    svg += fmt::format("<text{} x='{}' y='{}'>{}</text>", weight, x, y + 12, bar.title);
    svg += fmt::format("<rect class='{}' x='{}' y='{}' width='{:.1f}' height='13' rx='2'/>", bar.ours ? "ours" : "peer",
                       x + labelWidth, y + 1, length);
    svg += fmt::format("<text{} x='{:.1f}' y='{}'>{}</text>\n", weight,
                       static_cast<double>(x + labelWidth) + length + 6, y + 12, figure(bar.ms));
  }
  return svg;
}

} // namespace

std::string toSvg(const Options& options, const std::vector<Panel>& panels) {
  std::size_t bars = 0;
  for (const Panel& panel : panels) bars = std::max(bars, panel.bars.size());
  const std::size_t panelHeight = (bars + 2) * rowHeight;
  const std::size_t width = columns * panelWidth + margin;
  const std::size_t height = headingHeight + (panels.size() + columns - 1) / columns * panelHeight;

  const std::string heading =
      fmt::format("Milliseconds{} for each workload, best of {}. Shorter is faster; each has its own scale.",
                  options.cpuTime ? " of processor time" : "", options.runs);
  std::string svg =
      fmt::format("<svg xmlns='http://www.w3.org/2000/svg' width='{0}' height='{1}' viewBox='0 0 {0} {1}' "
                  "role='img'>\n<title>{2}</title>\n{3}",
                  width, height, heading, style);
  svg += fmt::format("<rect class='paper' x='0.5' y='0.5' width='{}' height='{}' rx='6'/>\n", width - 1, height - 1);
  svg += fmt::format("<text x='{}' y='30'>{}</text>\n", margin, heading);
  for (std::size_t i = 0; i < panels.size(); ++i) {
    svg += drawPanel(panels[i], margin + i % columns * panelWidth, headingHeight + i / columns * panelHeight);
  }
  return svg + "</svg>\n";
}

} // namespace bench
