//! The words that people use in the names of columns. All are in lower case, and Latin letters have
//! no accents.

/// Whether `word` is in a list of words parted by spaces.
pub(super) fn is_among(word: &str, list: &str) -> bool {
    // The search is far quicker than the split, and most words are in no list.
    !word.is_empty() && list.contains(word) && list.split(' ').any(|known| known == word)
}

pub(super) const LATITUDE: &str = "lat latitude";
pub(super) const LONGITUDE: &str = "lon lng long longitude";
/// Each pair of lists has other spellings, and then the words of other languages.
pub(super) const LATITUDE_TOO: [&str; 2] = [
    "latitud",
    "lattitude latitudes latitudine latitudinea breitengrad geobreite breedtegraad breddegrad \
     breddgrad leveysaste enlem широта шир πλάτος 纬度 緯度 北纬 北緯 위도",
];
pub(super) const LONGITUDE_TOO: [&str; 2] = [
    "longitud lngt",
    "longtitude longitudes longitudine longitudinea langengrad laengengrad geolange geolaenge \
     lengtegraad lengdegrad længdegrad langdgrad pituusaste boylam долгота долг довгота μήκος \
     经度 經度 経度 东经 東經 東経 경도",
];
/// These also mean plain width and length.
pub(super) const WIDTH: &str = "breite breedte bredde szerokosc sirka szelesseg";
pub(super) const LENGTH: &str = "lange laenge lengte lengde længde długosc dlugosc delka dlzka \
    hosszusag";
/// With one of these, width and length are latitude and longitude.
pub(super) const GEOGRAPHIC: &str = "geo geogr geographic geographische geografische \
    geografisk geograficzna zemepisna foldrajzi geografica географическая γεωγραφικό wgs wgs84 \
    grad nordliche ostliche";

pub(super) const FLAT_AXES: &str = "x y z easting northing";
pub(super) const EASTING: [&str; 2] = ["easting", "eastings rechtswert ostwert"];
pub(super) const NORTHING: [&str; 2] = ["northing", "northings hochwert nordwert"];
pub(super) const EAST: &str = "east ost oost øst est este leste rechts";
pub(super) const NORTH: &str = "north nord noord norte hoch";

/// The words that may go with any axis, and say nothing of whose position it is.
pub(super) const OF_POSITION: &str = "location loc position pos coordinate coordinates coord \
    decimal dec wgs wgs84 84 utm point site node gps geo dms dezimal decimale decimales \
    koordinate coordonnee coordenada coordinata координата 坐标 座標 10 進 进 koord os osgb osgb36 \
    bng lv03 lv95 l93 gk etrs89";
pub(super) const DEGREES: &str = "deg degree degrees dd";
pub(super) const DEGREES_TOO: &str = "d dg degs grad grados degres gradi graus graden град \
    градусы 度";
pub(super) const MINUTES: &str = "min mins minute minutes minuten minutos minuti mn m mm мин \
    минуты 分";
pub(super) const SECONDS: &str = "sec secs second seconds sek sekunde sekunden seconde \
    secondes seg segundos secondi sc s ss сек секунды 秒";
pub(super) const HEMISPHERE: &str = "hem hemi hemis hemisphere hemisferio ns ew eo we sn \
    northsouth eastwest";
/// These mean a hemisphere only beside the name of an axis, or for both axes.
pub(super) const DIRECTION: &str = "dir direction ref sign h cardinal richtung";
/// Whole degrees times a power of ten, with the power. `latitudeI` is Meshtastic's.
pub(super) const SCALES: [(i32, &str); 3] = [
    (7, "7 e7 1e7 10e7 x1e7 107 x107 10000000 i int"),
    (6, "6 e6 1e6 10e6 x1e6 106 x106 1000000 micro microdeg microdegrees udeg μdeg"),
    (5, "e5 1e5 x1e5"),
];

/// A cell with one of these names holds both coordinates.
pub(super) const PLACE: &str = "wkt geom geometry geometrie coordinates coords latlon latlng \
    latlong lonlat lnglat longlat geopoint geolocation koordinaten coordonnees coordenadas \
    координаты 经纬度 緯度経度";
/// So may a cell with one of these.
pub(super) const MAYBE_PLACE: &str = "location loc position pos point gps geo coord coordinate \
    shape xy 坐标 座標 locator maidenhead gridsquare qth qra";

pub(super) const RADIUS: &str = "radius range";
pub(super) const RADIUS_TOO: &str = "reichweite rayon portee raggio portata alcance raio \
    bereik straal zasieg promien dosah polomer rackvidd radie rekkevidde rækkevidde kantama \
    радиус дальность радіус 半径 半徑 范围 範囲 반경";
pub(super) const OF_RADIUS: &str = "max maximum tx transmit transmission coverage radio cell \
    signal comm communication nominal estimated est site node properties attributes tags \
    maximale maximo maxima de couverture cobertura действия покрытия 覆盖 通信";

/// A length after one of these is a condition, and no unit.
pub(super) const AT: &str = "at on for above bei auf";

pub(super) const UNIT: &str = "unit units uom einheit unite unidad unita единица 单位 単位";
/// Units that are not converted. A column in one of them is never taken to be in metres.
pub(super) const OTHER_UNITS: &str = "in inch inches dm hm dam um μm micron microns au ly pc \
    parsec parsecs px pixel pixels furlong furlongs chain chains league leagues fathom fathoms \
    rod rods verst versts li mil mils kft usft ftus rad radian radians gon arcmin arcsec";

pub(super) const THINGS: &str = "site node mote station sensor device gateway tower mast point";
pub(super) const NAME: &str = "name label callsign hostname longname shortname nodename sitename";
/// Beside other words, as in `operator_name`, a name is that of something else.
pub(super) const OF_NAME: &str = "long short full display host adv site node station mast tower device \
    user nodeinfo tags properties attributes";
pub(super) const NAME_ELSEWHERE: &str = "nom nombre nome naam navn namn nazwa nazev nimi \
    bezeichnung standort имя название наименование назва 名称 名稱 名前 站名 이름";

/// Numbers under these names are no second axis.
pub(super) const NO_AXIS: &str = "height elevation elev altitude alt depth weight power cost \
    price frequency freq channel gain load population count year time t value number no index \
    type class";

/// Chinese and Japanese part no words, so these are picked out wherever they stand.
pub(super) const UNSPACED: &str = "经纬度 緯度経度 纬度 緯度 经度 經度 経度 北纬 北緯 东经 東經 東経 半径 半徑 范围 範囲 坐标 座標 单位 \
    単位 公里 千米";
