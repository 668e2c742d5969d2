// SPDX-License-Identifier: GPL-2.0-or-later
// Writes DOT, with every label quoted so that it stays text.
#include "mrt/trees/dot.hpp"

#include "mrt/trees/destination_trees.hpp"

namespace detour::mrt {
namespace {

using topology::ArcIndex;
using topology::NodeIndex;

// Graphviz reads backslash escapes and HTML entities even inside quotes.
std::string quote(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') {
      quoted += {'\\', letter};
    } else if (letter == '&') {
      quoted += "&amp;";
    } else {
      quoted += letter >= ' ' && letter <= '~' ? letter : '?';
    }
  }
  return quoted + '"';
}

class DotWriter {
 public:
  DotWriter(const Gadag& gadag, std::string_view title) : gadag_(gadag) {
    text_ = "digraph mrt {\n  label=" + quote(title) +
            ";\n  rankdir=LR;\n  fontname=\"sans-serif\";\n"
            "  node [fontname=\"sans-serif\"];\n  edge [fontname=\"sans-serif\", fontsize=10];\n";
  }

  void add_nodes(const NodeLabel& label, NodeIndex filled) {
    for (const NodeIndex node : gadag_.order()) {
      text_ += "  " + name(node) + " [label=" + quote(label(gadag_.topology().id(node)));
      text_ += gadag_.topology().is_pseudonode(node) ? ", shape=box, style=dashed" : "";
      text_ += node == gadag_.root() ? ", peripheries=2" : "";
      text_ += node == filled ? ", style=filled, fillcolor=gold];\n" : "];\n";
    }
  }

  void add_arrow(NodeIndex from, ArcIndex index, std::string_view attributes) {
    const topology::Arc& arc = gadag_.topology().arc(index);
    text_ += "  " + name(from) + " -> " + name(arc.to) + " [label=" + std::to_string(arc.metric);
    text_ += attributes;
    text_ += "];\n";
  }

  std::string finish() && { return std::move(text_) + "}\n"; }

 private:
  [[nodiscard]] std::string name(NodeIndex node) const {
    return quote(to_string(gadag_.topology().id(node)));
  }

  const Gadag& gadag_;
  std::string text_;
};

}  // namespace

std::string gadag_as_dot(const Gadag& gadag, std::string_view title, const NodeLabel& label) {
  DotWriter writer(gadag, title);
  writer.add_nodes(label, topology::kNoNode);
  for (const NodeIndex node : gadag.order()) {
    for (const ArcIndex arc : gadag.topology().arc_indexes(node)) {
      const bool returns = gadag.topology().arc(arc).to == gadag.local_root(node);
      if (gadag.is_cut_link(arc)) {
        if (!returns) {
          writer.add_arrow(node, arc, ", dir=both, penwidth=2");
        }
      } else if (gadag.leads(arc, Direction::kIncreasing)) {
        writer.add_arrow(node, arc, returns ? ", constraint=false" : "");
      }
    }
  }
  return std::move(writer).finish();
}

std::string trees_as_dot(const Gadag& gadag, NodeIndex destination, std::string_view title,
                         const NodeLabel& label) {
  const std::vector<ColourSet> colours = destination_trees(gadag, destination);
  DotWriter writer(gadag, title);
  writer.add_nodes(label, destination);
  for (const NodeIndex node : gadag.order()) {
    for (const ArcIndex arc : gadag.topology().arc_indexes(node)) {
      if (includes(colours[arc], Colour::kRed)) {
        writer.add_arrow(node, arc, ", color=red, fontcolor=red, style=dashed");
      }
      if (includes(colours[arc], Colour::kBlue)) {
        writer.add_arrow(node, arc, ", color=blue, fontcolor=blue");
      }
    }
  }
  return std::move(writer).finish();
}

}  // namespace detour::mrt
