export const STYLE = `
body { font: 15px/1.45 system-ui, sans-serif; color: #1f2328; background: #fff; max-width: 1080px; margin: 0 auto; padding: 24px 16px 64px }
h1 { font-size: 24px; margin: 0 0 4px; overflow-wrap: anywhere }
h2 { font-size: 19px; margin: 36px 0 10px; padding-bottom: 4px; border-bottom: 1px solid #d1d9e0 }
p { margin: 6px 0; overflow-wrap: anywhere }
a { color: #0757ba }
nav a, .files a { margin-right: 14px }
nav { display: flex; flex-wrap: wrap; margin-top: 10px }
code, pre { font: 13px/1.5 ui-monospace, monospace; overflow-wrap: anywhere; white-space: pre-wrap }
pre { margin: 6px 0 }
dd code { user-select: all }
details { border: 1px solid #d1d9e0; border-radius: 6px; margin: 10px 0; padding: 8px 14px }
summary { cursor: pointer; overflow-wrap: anywhere }
summary b { margin-right: 10px }
details.list { border: 0; margin: 0; padding: 0 }
.finding + .finding, .finding + dl { border-top: 1px solid #e7ebef; padding-top: 8px }
.quiet, dt, figcaption { color: #59636e }
dl { display: grid; grid-template-columns: 7em minmax(0, 1fr); gap: 2px 10px; margin: 8px 0 }
dd { margin: 0; overflow-wrap: anywhere }
figure { margin: 10px 0; overflow-x: auto }
figcaption { font-size: 13px }
.scrolls { overflow-x: auto }
table { border-collapse: collapse; width: 100% }
th, td { text-align: left; vertical-align: top; padding: 4px 14px 4px 0; border-bottom: 1px solid #e7ebef }
td:first-child { white-space: nowrap }
.badge { border-radius: 4px; padding: 1px 7px; white-space: nowrap; font-weight: 600; background: #e7ebef; color: #454c54 }
.badge.good { background: #d6f5de; color: #116329 }
.badge.bad { background: #ffe0de; color: #a40e26 }
.badge.doubtful { background: #fff1c2; color: #744500 }
.tiles { display: grid; grid-template-columns: repeat(auto-fill, minmax(240px, 1fr)); gap: 8px }
.tile { border: 1px solid #d1d9e0; border-radius: 6px; padding: 6px 10px; font-size: 13px }
.tile .name { display: flex; justify-content: space-between; align-items: baseline; gap: 8px; font-size: 15px }
.faults a { margin-left: 8px }
dd pre { margin: 0 }
.definitions { position: absolute; width: 0; height: 0 }
.WaveDrom .muted text { font-size: 10px; fill: #59636e }
[id^=wavelane_draw] text { paint-order: stroke; stroke: #fff; stroke-width: 4px }
.broken rect { fill: #cf222e; fill-opacity: 0.12; stroke: #cf222e }
.broken text { fill: #a40e26; font-size: 13px; font-weight: 600 }
`;
