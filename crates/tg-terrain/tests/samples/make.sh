#!/bin/sh
# Makes the samples in this folder with GDAL, from the made-up tile of terrain/support.rs.
set -eu
cd "$(dirname "$0")"
trap 'rm -f N44W072.hgt part.tif ./*.aux.xml' EXIT
python3 - <<'END'
import struct
height = lambda x, y: 400 + 9 * abs(x % 40 - 20) + 6 * abs(y % 30 - 15) + (7 * x + 13 * y) % 3
rows = ([height(108 * 1200 + x, 45 * 1200 + y) for x in range(1201)] for y in range(1201))
open("N44W072.hgt", "wb").write(b"".join(struct.pack(">1201h", *row) for row in rows))
END
# 40 by 36 samples, around a corner of four pages.
gdal_translate -q -srcwin 220 222 40 36 -mo AREA_OR_POINT=Area N44W072.hgt part.tif
copy() { name=$1; shift; gdal_translate -q "$@" part.tif "$name"; }
deflate="-co COMPRESS=DEFLATE"
copy plain.tif
copy points.tif $deflate -co PREDICTOR=2 -mo AREA_OR_POINT=Point
copy tiles.tif -co COMPRESS=LZW -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16
copy big-endian.tif -co COMPRESS=PACKBITS -co BIGTIFF=YES -co ENDIANNESS=BIG -co BLOCKYSIZE=7
copy float.tif $deflate -co PREDICTOR=3 -ot Float32
copy nad83.tif $deflate -a_srs EPSG:4269 -ot UInt16 -a_nodata 0
copy feet.tif $deflate -ot Float64 -scale 0 1200 0 3937 -a_srs EPSG:4269+6360
copy scaled.tif $deflate -scale 400 401 0 10 -a_scale 0.1 -a_offset 400
copy zstd.tif -co COMPRESS=ZSTD
copy lerc.tif -co COMPRESS=LERC
copy picture.tif $deflate -ot Byte -b 1 -b 1 -b 1 -srcwin 0 0 4 4 -a_nodata none
copy grid.asc
# It has empty tiles to the east.
copy sparse.tif $deflate -srcwin 0 0 400 36 -co SPARSE_OK=YES -co TILED=YES -co BLOCKXSIZE=48 -co BLOCKYSIZE=48
warp() { gdalwarp -q -overwrite -et 0 -r bilinear $deflate -co PREDICTOR=2 -t_srs "$2" -tr "$3" "$3" part.tif "$1"; }
warp utm.tif EPSG:32619 45
warp state-plane.tif EPSG:3437 150
warp albers.tif "+proj=aea +lat_1=40 +lat_2=50 +lat_0=30 +lon_0=-80 +x_0=1000 +datum=WGS84" 45
warp polar.tif "+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-45 +datum=WGS84" 45
gdal_translate -q -tr 60 60 -r bilinear utm.tif utm.asc
