#pragma once

namespace maxpca::detail::report {

// The two series are the blue and vermilion of Okabe and Ito's palette, and differ in shape too.
inline constexpr const char* style_sheet = R"(
body{font:15px/1.5 system-ui,sans-serif;color:#1c2330;background:#fff;max-width:1100px;margin:0 auto;padding:24px}
h1{font-size:26px;margin:0;overflow-wrap:anywhere}
h2{font-size:19px;margin:32px 0 4px;padding-top:16px;border-top:1px solid #d9dde3}
h3{font-size:15px;margin:18px 0 2px;overflow-wrap:anywhere}
p{max-width:820px;margin:6px 0}
.lead{font-size:16px;max-width:860px;padding-left:20px;overflow-wrap:anywhere}
.lead li{margin:5px 0}
dt.warning,.warning b{color:#a34400;font-weight:600}
footer,.guide{color:#4d5666}
footer{margin-top:32px;font-size:13px}
dl{display:grid;grid-template-columns:max-content 1fr;gap:2px 20px;margin:8px 0}
dt{color:#4d5666}
dd{margin:0;overflow-wrap:anywhere}
figure{margin:0;max-width:min(100%,348px)}
figcaption{margin-left:54px;font-size:14px;overflow-wrap:anywhere}
.small figure{width:166px}
.small figcaption{margin:0;font-size:13px;line-height:1.3}
#together figure{max-width:min(100%,440px)}
table{border-collapse:collapse;font-size:14px;margin:6px 0 12px;font-variant-numeric:tabular-nums}
th,td{text-align:left;padding:3px 8px;border-bottom:1px solid #e3e6eb;vertical-align:top}
th{color:#4d5666;font-weight:600;vertical-align:bottom}
.number{text-align:right}
td.number,.whole{white-space:nowrap}
.scroll{overflow-x:auto}
.scroll svg{max-width:none;flex:none}
.row{display:flex;flex-wrap:wrap;gap:8px 16px;align-items:flex-start}
.key{margin-right:18px;display:inline-block}
svg{max-width:100%;font-size:11px}
text{fill:#394150}
.title{font-size:12px;fill:#1c2330;font-weight:600}
.middle{text-anchor:middle}
.end{text-anchor:end}
.value{pointer-events:none;fill:#111}
.light{fill:#fff}
.grid line{stroke:#eceef2}
.frame{fill:none;stroke:#aab1bd}
.sea{fill:#c9ccd1}
.cells{shape-rendering:crispEdges}
.band{fill-opacity:.18}
.whisker{stroke:currentColor;stroke-width:1.2}
.first{fill:#0072b2;color:#0072b2}
.second{fill:#d55e00;color:#d55e00}
.faint{fill-opacity:.5}
.hollow circle,.dashed circle{fill:#fff;fill-opacity:.01;stroke:currentColor;stroke-width:1.2}
.curve{fill:none;stroke:currentColor;stroke-width:2}
.dashed .curve{stroke-dasharray:6 4}
.diagonal{stroke:#6b7484;stroke-dasharray:4 4}
.river{stroke:#8fa3b8;stroke-width:1.6}
.stations{stroke:#566070;stroke-width:.5}
.ring{fill:none;stroke:#d55e00;stroke-width:2}
@media(max-width:600px){body{padding:12px 6px}h1{font-size:22px}dl{display:block}dd{margin:0 0 4px 14px}th,td{padding:3px 5px}td{overflow-wrap:anywhere}table{font-size:13px}.row{gap:8px 12px}}
@media print{body{padding:0;font-size:13px}.lead{font-size:14px}*{print-color-adjust:exact;-webkit-print-color-adjust:exact}h2,h3,.guide{break-after:avoid}section,figure,table,article,svg{break-inside:avoid}.scroll{overflow:visible}.scroll svg{max-width:100%}}
)";

}  // namespace maxpca::detail::report
