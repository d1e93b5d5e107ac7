#include "report/page_parts.hpp"

#include <initializer_list>

namespace tiernet {
namespace {

// The modules share one scope, so their imports and exports are left out, and no two may use one name. Each
// must come after those that it imports.
std::string joined_modules(std::initializer_list<std::string_view> modules) {
  constexpr std::string_view kExport = "export ";
  std::string script;
  for (std::string_view rest : modules) {
    while (!rest.empty()) {
      if (rest.starts_with(kExport)) rest.remove_prefix(kExport.size());
      const bool is_import = rest.starts_with("import ");
      const std::string_view piece = rest.substr(0, rest.find(is_import ? ';' : '\n') + 1);
      if (!is_import) script += piece;
      rest.remove_prefix(piece.empty() ? rest.size() : piece.size());
    }
  }
  return script;
}

std::string shared_script() {
  return joined_modules({
      "\"use strict\";\n",
#include "dom.js.inc"
      ,
#include "gestures.js.inc"
  });
}

}  // namespace

std::string_view page_style() {
  return
#include "report.css.inc"
      ;
}

std::string report_script() {
  return shared_script() + joined_modules({
#include "data.js.inc"
                               ,
#include "words.js.inc"
                               ,
#include "tiles.js.inc"
                               ,
#include "painter.js.inc"
                               ,
#include "map.js.inc"
                               ,
#include "cards.js.inc"
                               ,
#include "layers.js.inc"
                               ,
#include "colourings.js.inc"
                               ,
#include "selection.js.inc"
                               ,
#include "legend.js.inc"
                               ,
#include "print.js.inc"
                               ,
#include "search.js.inc"
                               ,
#include "sortable.js.inc"
                               ,
#include "charts.js.inc"
                               ,
#include "costs.js.inc"
                               ,
#include "panel.js.inc"
                               ,
#include "report.js.inc"
                           });
}

std::string design_script() {
  return shared_script() + joined_modules({
#include "design.js.inc"
                           });
}

}  // namespace tiernet
