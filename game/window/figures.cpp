#include "window/art.hpp"

#include <string_view>

namespace game {
namespace {

/// A capital is the lighter shade of its small letter.
std::uint32_t colourOf(char letter) {
  static const std::map<char, std::uint32_t> palette{
      {'#', 0x181425}, {'W', 0xFFFFFF}, {'w', 0xC5CDDF}, {'S', 0x9AA6C0}, {'s', 0x5F6B8C}, {'d', 0x3A4063},
      {'F', 0xF6CBA4}, {'f', 0xD59A73}, {'B', 0x4FA4F0}, {'b', 0x2D62BD}, {'R', 0xF0504F}, {'r', 0xA52A3F},
      {'Y', 0xFFE26B}, {'y', 0xE5A32F}, {'G', 0x7FE06A}, {'g', 0x38A055}, {'P', 0xA569D8}, {'p', 0x633A94},
      {'N', 0xBC7B4E}, {'n', 0x7A4634}, {'O', 0xFF9140}};
  return letter == '.' ? 0 : 0xFF000000 | palette.at(letter);
}

/// The rows are parted by spaces. With `isHalf`, each is the left half of the picture.
Picture draw(std::string_view rows, bool isHalf) {
  Picture picture;
  for (; !rows.empty(); ++picture.height) {
    std::string row(rows.substr(0, rows.find(' ')));
    rows.remove_prefix(std::min(rows.size(), row.size() + 1));
    if (isHalf) row += std::string(row.rbegin(), row.rend());
    picture.width = static_cast<int>(row.size());
    for (const char letter : row) picture.pixels.push_back(colourOf(letter));
  }
  return picture;
}

using Drawing = std::pair<const char*, const char*>;

constexpr Drawing halves[] = {
    {"hero", ".......# ......#B ......#B .....#BB ....#bBB ....#yyY .###bBBB #bbbBBBB .###ffff ...#F#FF ...#FFFF "
             "...##rRR ..#FbBBR ..##bBBy ...#bBBB ...#bbbb ....#nn# ....###."},
    {"guard", ".......R ......#R ....###r ...#sSSw ..#sSSww ..#s#### ..#s#Y## ..#sSSS# .###sSSS #SS#rRRR #sS#rRRY "
              "#ss#rRRR .###nnny ...#rRRR ...#ss#. ...####."},
    {"keeper", "......## .....#ww ....#wWW ...#wwWW ...#wFFF ...#F#FF ...#fFFF ..#p#fFF .#pPP#ww .#pPPPPw .#FpPPPP "
               "..#pPPwW ..#pPPwW ..#pPPww .#ppppPP .#######"},
    {"merchant", ".....### ....#gGG ...#gGGY ..#ggggg ...#FFFF ...#F#FF ...#FFFf ..##nnnn .#g#nNNN #gGG#nNN #gGGG#nN "
                 "#FgGGGG# .#nnnnny .#gGGGGG ..#nn##. ..####.."},
    {"warden", ".#.......... #w#......... #W#.....#### #Ww#..##dsss .#Ww##dssSSS ..#wwdssSSSS ...##dsSSSSS "
               "....#d###### ....#d#RRO## ....#ds####S ..###ds#s#s# .#sSS##d#d#d #sSwSS#####p #sSSSs#pPPPP "
               "#dsss#pPPP#y .####ppPP#yO .#ds#ppPP#OY .#sS#ppPPP#O .#ss#pppPPP# ..###yyyyyyY ...#rpppPPPP "
               "..#rrpppPPPP ..#rrppppPPP .#rrrpppppPP .#rr#ppp#ppp ..##.###.###"},
    {"cat", ".#.... #O#... #OO### #OOOOy #OG#OO #OOOOr .#OwWW .#OOWW #OOOwW #yOO#W .#####"},
    {"slime", ".....## ...##GG ..#GWGG .#GWGGG .#GG#GG #gGG#GG #gGGGGG #ggGGG# #gggggg .######"},
    {"pot", "..#### .#NNNN .#n### ..#nnN .#nNNN #nNFNN #nyyyy #nNNNN #nnNNN .#nnnN ..####"},
    {"coin", ".## #YY #Yy #Yy #yy .##"},
    {"heart", ".##. #RR# RWRR RRRR rRRR .rRR ..rR ...r"},
    {"brazier", "...... ...... ...... .##### #sOOYY #sSSSS .#dsss ..##ds ....#s ....#s ..##ds .#dsss .#####"},
    {"flame", "...w ...W ..wW ..WW .wWW .WWW wWWW wWWW .wWW"},
    {"ember", "....O ...OY ..OYY .OYYW .OYWW OYWWW OYWWW OYYWW .OYYY ..OOO"},
    {"altar", "...######### ..#wwwwwwwww .#wSSSS##### .#wSSS#ddddd .#wSSS#ddddn .#wSSSS##### .#wwwwwwwwww "
              ".#ssssssssss ..#ddddddddd ..#ssyssysss .#ssssssssss #SSSSSSSSSSS #sssssssssss ############"},
    {"plate", ".###### #wwwwww #wSSSSS #wSyyyy #wSySSS #wSySSY #wSySSY #wSySSS #wSyyyy #wSSSSS #ssssss .######"},
    {"holes",
     "ddddddd d...... d.##... d.##... d...... d.....# d.....# d...... d...... d.##... d.##... d...... ddddddd"},
    {"tips", "rrrrrrr r...... r.ww... r.##... r...... r.....w r.....# r...... r...... r.ww... r.##... r...... rrrrrrr"},
    {"spikes",
     "..W.... ..Ww... RRWwRRR R.Ww..W R.wS..W R.##..W R.....w R.W...# R.Ww... R.Ww... R.Ww... R.wS... R.##... "
     "R...... RRRRRRR"},
};

constexpr Drawing wholes[] = {
    {"lever", ".###........ #RRW#....... #rRR#....... .##N#....... ...#N#...... ....#N#..... ..###n####.. .#SSS##SSS#. "
              ".#ssssssss#. .##########."},
    {"pulled",
     "........###. .......#GGW# .......#gGG# .......#N##. ......#N#... .....#N#.... ..####n###.. .#SSS##SSS#. "
     ".#ssssssss#. .##########."},
    {"turret",
     "#######....... #ssssss#...... #sSSSSs####### #sSggSsSSSSSw# #sgGGgssssss## #sgGGgssssss## #sSggSsddddds# "
     "#sSSSSs####### #dddddd#...... #######......."},
    {"bolt", "....wwWW. wwwWWWWWW ....wwWW."},
    {"spark", "WW WW"},
};

} // namespace

void addFigures(Gallery& gallery) {
  for (const auto& [name, rows] : halves) gallery[name] = draw(rows, true);
  for (const auto& [name, rows] : wholes) gallery[name] = draw(rows, false);
}

} // namespace game
