//! The columns of a position are chosen as a whole, in all the ways that people write one.

use super::*;

fn with_radius(text: &str) -> Sites {
    read_with(text, |o| o.radius = "9m".parse().ok())
}

/// Each text holds 8°12'W 47°06'36"N and then 0°18'E 0°30'S.
#[track_caller]
fn assert_two_places(texts: &[&str]) {
    for text in texts {
        let sites = with_radius(text);
        assert!(sites.frame().is_geographic(), "{text}");
        assert_eq!(rows(&sites), "-8.2 47.11 9, 0.3 -0.5 9", "{text}");
    }
}

#[test]
fn an_angle_may_take_several_columns() {
    let body = "\n47,6,36,N,8,12,0,W\n0,30,,S,0,18,0,E\n";
    let headers = [
        "LAT_DEG,LAT_MIN,LAT_SEC,LAT_HEMIS,LONG_DEG,LONG_MIN,LONG_SEC,LONG_HEMIS",
        "Latitude Degrees,Latitude Minutes,Latitude Seconds,Latitude Direction,\
         Longitude Degrees,Longitude Minutes,Longitude Seconds,Longitude Direction",
        "LatD,LatM,LatS,NS,LonD,LonM,LonS,EW",
        "latdeg,latmin,latsec,N/S,londeg,lonmin,lonsec,E/W",
        "lat_dd,lat_mm,lat_ss,lat_ref,lon_dd,lon_mm,lon_ss,lon_ref",
        "Latitude,Min,Sec,Dir,Longitude,Min,Sec,Dir",
        "COR_NB_DG_LAT,COR_NB_MN_LAT,COR_NB_SC_LAT,COR_CD_NS_LAT,\
         COR_NB_DG_LON,COR_NB_MN_LON,COR_NB_SC_LON,COR_CD_EW_LON",
        "Breite Grad,Breite Minuten,Breite Sekunden,NS,Länge Grad,Länge Minuten,Länge Sekunden,EW",
    ];
    headers.iter().for_each(|header| assert_two_places(&[&format!("{header}{body}")]));
    assert_two_places(&[
        "lat_deg;lat_min;lon_deg;lon_min\n47;6,6;-8;12\n-0;30;0;18\n",
        "lat_deg,lat_min,lon_deg,lon_min\n47,6.6,-8,-12\n0,-30,0,18\n",
        "latitude,ns,longitude,ew\n47.11,N,8.2,W\n0.5,s,0.3,e\n",
        "a,lat,b,lon\nNorth,47.11,West,8.2\nSouth,0.5,East,0.3\n",
        "lat,lon,lat_sign,lon_sign\n47.11,8.2,1,-1\n0.5,0.3,-1,1\n",
        "lat,ns,lon,ew\n4706.600,N,00812.000,W\n0030.000,S,00018.000,E\n",
        "lat,lon,East/West,north_south\n47.11,8.2,W,N\n0.5,0.3,E,S\n",
        "lat,lat_min,lon,lon_min\n47°,6.6',-8°,12′\n-0°,30',0°,18'\n",
        "lat,lon,hemisphere\n47.11,-8.2,N\n-0.5,0.3,S\n",
    ]);
    assert_eq!(rows(&with_radius("lat,lat_sign,lon,lon_sign\n33.1,-,70.2,-\n")), "-70.2 -33.1 9");
    assert_has(&refusal("lat,lat_min,lon,r\n1,6 km,2,3\n"), "column lat_min");
    let parts = "lat_d,lat_m,ns,lon_d,lon_m,ew,r\n1,2,N,3,4,E,5\n1,2,N,3,4,E,5\n";
    assert_has(
        &refusal(format!("{parts}1,75,N,3,4,E,5\n")),
        "line 4, column lat_m: \"75\" is not a number of minutes",
    );
    assert_has(&refusal(format!("{parts}1,2,N,3,4,O,5\n")), "column ew: \"O\" is not a hemisphere");
}

#[test]
fn what_only_looks_like_part_of_an_angle_is_left_alone() {
    assert_two_places(&[
        "LAT_DEG,LAT_MIN,LAT_DECIMAL,LONG_DEG,LONG_MIN,LONG_DECIMAL\n47,7,47.11,8,12,-8.2\n0,30,-0.5,0,18,0.3\n",
        "LAT_DEG,LAT_DECIMAL,LONG_DEG,LONG_DECIMAL\n47,47.11,8,-8.2\n0,-0.5,0,0.3\n",
        "lat,lat_ref,lon\n47.11,WGS84,-8.2\n-0.5,WGS84,0.3\n",
        "lat,lat_min,lon,lon_min\n47.11,47,-8.2,-9\n-0.5,-1,0.3,0\n",
    ]);
    assert_eq!(rows(&with_radius("lat,lon,direction\n1,2,W\n3,4,E\n")), "2 1 9, 4 3 9");
    assert_eq!(rows(&with_radius("lat,lat_min,lat_max,lon\n5,4,6,2\n")), "2 5 9");
    assert_eq!(rows(&read("lon,lat,range_m\n-20,64,50\n")), "-20 64 50");
    for name in ["alt_m", "Height (m)", "rain_mm", "min_speed", "uptime min"] {
        assert_eq!(
            rows(&with_radius(&format!("lon,lat,{name}\n-20,64,30\n"))),
            "-20 64 9",
            "{name}"
        );
    }
    assert_eq!(rows(&with_radius("lat,Min,lon,Min.1\n64,30,20,15\n")), "20.25 64.5 9");
}

#[test]
fn an_angle_may_be_spelled_or_scaled() {
    assert_two_places(&[
        "lat,lon\n47:06:36,-8:12\n-0:30:00,0:18:00\n",
        "lat,lon\n47-06-36.0N,008-12-00.0W\n00-30-00S,000-18-00E\n",
        "lat,lon\n47 06 36,-8 12 00\n-0 30 0,0 18 0\n",
        "lat,lon\n470636N,0081200W\n0030S,00018E\n",
        "lat,lon\n47d06m36s,8d12m00sW\n0d30mS,0d18m\n",
        "latitude_i,longitude_i\n471100000,-82000000\n-5000000,3000000\n",
        "position.latitudeI,position.longitudeI,user.longName\n471100000,-82000000,a\n-5000000,3000000,b\n",
        "latE6,lngE6\n47110000,-8200000\n-500000,300000\n",
        "Lat (x10^7),Lon (x10^7)\n471100000,-82000000\n-5000000,3000000\n",
        "lat_i,lon_i\n47.11,-8.2\n-0.5,0.3\n",
    ]);
    assert_has(&refusal("lat,lon,r\n47110000,8200000,1\n"), "not a l");
    let unnamed = read("lat,lon,r\n-471100000,82000000,1\n");
    assert_eq!(rows(&unnamed), "8.2 -47.11 1");
    assert_has(&notices(&unnamed), "times 10^7");
    assert_has(&refusal("lat_e7,lon_e7,r\n971100000,82000000,1\n"), "not a latitude");
    assert_has(&refusal("lat_rad,lon_rad,r\n0.8,0.1,1\n"), "convert it to degrees");
}

#[test]
fn both_coordinates_may_share_a_cell() {
    assert_two_places(&[
        "WKT,name\n\"POINT (-8.2 47.11)\",a\nPoint Z(0.3 -0.5 12),b\n",
        "id;where\na;\"SRID=4326;POINT(-8.2 47.11)\"\nb;MULTIPOINT ((0.3 -0.5))\nc;POINT EMPTY\n",
        "name,location\na,\"47.11, -8.2\"\nb,\"-0.5,0.3\"\nc,\n",
        "name\tlon_lat\na\t-8,2; 47,11\nb\t0,3; -0,5\n",
        "name,coordinates\na,\"[-8.2, 47.11, 3]\"\nb,\"[0.3,-0.5]\"\n",
        "id,Location 1\na,\"1 Elm St\n(47.11, -8.2)\"\nb,\"(-0.5, 0.3)\"\n",
        "id,geo\na,\"{\"\"lat\"\": 47.11, \"\"lng\"\": \"\"-8.2\"\"}\"\nb,\"{'longitude': 0.3, 'latitude': -0.5}\"\n",
        "id,shape\na,\"{'type': 'Point', 'coordinates': [-8.2, 47.11]}\"\nb,\"{'coordinates': (0.3, -0.5)}\"\n",
        "id;position\na;47°06'36\"N 8°12'W\nb;E 0.3, S 0.5\n",
        "id;note;location\na;NaN;lat: 47.11, lon: -8.2\nb;NEW 2;LatLng(lat=-0.5, lng=0.3)\n",
        "code,geo_point\na,\"{'lon': -8.2, 'lat': 47.11}\"\nb,\"{'lon': 0.3, 'lat': -0.5}\"\n",
        "place,location,floor\nlat and lon unknown,,\nx y,\"47.11, -8.2\",\nb,\"-0.5, 0.3\",2\n",
        "id,x_offset,y_offset,geom\na,1,2,POINT (-8.2 47.11)\nb,1,2,POINT (0.3 -0.5)\n",
    ]);
    let unstated = "id,gps,r\na,\"10.5, 20.5\",1\n";
    assert_has(
        &notices(&read(unstated)),
        "taken as latitude, longitude; for the other order, pass --lon gps",
    );
    assert_eq!(rows(&read_with(unstated, |o| o.lon = Some("gps".into()))), "10.5 20.5 1");
    assert_eq!(rows(&read(unstated.replace("10.5", "110.5"))), "110.5 20.5 1");
    let grid = read("WKT,r\nPOINT (351000.1 275000),1\n");
    assert_eq!((rows(&grid).as_str(), grid.frame().is_geographic()), ("351000.1 275000 1", false));
    assert_has(
        &refusal("WKT,r\nPOINT (1 2),1\nPOINT (1 2),1\n\"LINESTRING (1 2, 3 4)\",1\n"),
        "is not a point",
    );
}

#[test]
fn the_usual_names_of_other_languages_are_known() {
    let headers = [
        "Name,Breitengrad,Längengrad,Reichweite (km)",
        "Bezeichnung,geogr. Breite,geogr. Laenge,Radius in km",
        "nombre,latitud,longitud,alcance_km",
        "nome,Latitudine,Longitudine,raggio km",
        "naam,breedtegraad,lengtegraad,bereik [km]",
        "Nazwa,Szerokość geograficzna,Długość geograficzna,Zasięg (km)",
        "Имя,Широта,Долгота,\"Радиус, км\"",
        "名称,基站纬度,基站经度,覆盖半径(公里)",
        "名前,緯度（度）,経度（度）,半径km",
    ];
    for header in headers {
        let sites = read(format!("{header}\nA,47.11,-8.2,2\n"));
        assert_eq!(rows(&sites), "-8.2 47.11 2000", "{header}");
        assert!(ids(&sites) == ["A"] || notices(&sites).contains("--id nombre"), "{header}");
    }
    assert_eq!(rows(&read("x,y,Breite,Länge,r\n1,2,3,4,5\n")), "1 2 5");
    assert_eq!(rows(&with_radius("lat,lon,rayon\n1,2,Quba\n")), "2 1 9");
}

#[test]
fn columns_pair_only_with_their_own_kind() {
    let cases = [
        "X,name,Easting,Northing,r\n1,a,30,40,5\n2,b,31,40,5\n",
        "X,x,y,r\n1,30,40,5\n2,31,40,5\n",
        "Easting,North,r\n30,40,5\n31,40,5\n",
        "x_offset,E,N,r\n0,30,40,5\n0,31,40,5\n",
        "E_LV95,N_LV95,r\n30,40,5\n31,40,5\n",
        "Hochwert,Rechtswert,r\n40,30,5\n40,31,5\n",
        "x_offset,Breite,Laenge,r\n0,40,30,5\n0,40,31,5\n",
        "lat,lon,easting,northing,r\n,,30,40,5\n,,31,40,5\n",
        "tx_lat,rx_lon,tx_lon,r\n40,9,30,5\n40,9,31,5\n",
        "x,y,z,range,radius\n30,40,,Alps,5\n31,40,,Jura,5\n",
    ];
    cases.iter().for_each(|text| assert_eq!(rows(&read(text)), "30 40 5, 31 40 5", "{text}"));
    assert_has(&refusal("X,name,Eastg,Northing,r\n1,a,30,40,5\n2,b,31,40,5\n"), "no x column");
}

#[test]
fn an_unknown_second_axis_makes_no_line() {
    assert_has(&refusal("x,Northing,foo,r\n7,200000,550000,1\n"), "no x column");
    assert_has(&refusal("id,x,yy,r\na,1,2,3\n"), "--y yy");
    assert_has(&refusal("id,r,Nrthng,Easting\na,1,2,3\n"), "--y Nrthng");
    assert_has(&notices(&read("id,x,r,w\na,1,2,3\n")), "pass --y w");
    assert_eq!(notices(&read("id,x,height,r\na,1,2,3\n")), "");
    assert_eq!(rows(&read_with("id,x,yy,r\na,1,2,3\n", |o| o.x = Some("x".into()))), "1 0 3");
}

#[test]
fn an_unnamed_first_column_of_text_is_the_id() {
    assert_eq!(ids(&read(",x,r\nA,0,1\nB,1,1\n")), ["A", "B"]);
    assert_eq!(ids(&read("\"x\" \"y\" \"r\"\n\"A\" 0 0 1\n\"B\" 1 0 1\n")), ["A", "B"]);
    assert_eq!(ids(&read("x\ty\tr\nA\t0\t0\t1\n")), ["A"]);
    let counted = read("\"\",x,r\n\"1\",0,1\n\"2\",1,1\n");
    assert_eq!(ids(&counted), ["0", "1"]);
    assert_has(&notices(&counted), "--id 1");
    assert_eq!(notices(&read(",x,r\n1182,0,1\n7,1,1\n")), "");
}

#[test]
fn units_come_from_headers_and_from_columns_of_units() {
    assert_eq!(rows(&read("x_cm,y_mm,range_yd\n1,25,1\n")), "1 2.5 91.44");
    assert_eq!(rows(&read("lat,lon,range_km_max\n1,2,3\n")), "2 1 3000");
    assert_eq!(rows(&read("lat,lon,range,unit\n1,2,3,km\n1,2,1,mi\n")), "2 1 3000, 2 1 1609.344");
    assert_eq!(rows(&read("Range Units,x_m,y_m,range\nFeet,1,2,10\n")), "1 2 3.048");
    assert_has(
        &refusal("lat,lon,range,unit\n1,2,3,km\n1,2,3,li\n"),
        "column unit: \"li\" has an unknown unit",
    );
    assert_eq!(rows(&read("x,y,unit,range_m\n1,2,km,500\n")), "1 2 0.5");
    let of_height = read("lat,lon,range,height,unit\n1,2,3,4,ft\n");
    assert_eq!(rows(&of_height), "2 1 3");
    assert_has(&notices(&of_height), "were not taken");

    let with_height = read("easting,northing,z_ft,range_m\n100,0,10,50\n");
    assert_eq!(with_height.coordinates(SiteId::new(0)), Some([100.0, 0.0, 3.048]));
    assert_has(&notices(&with_height), "--position-unit");
}

#[test]
fn an_unknown_unit_is_never_metres() {
    let refused = |text: &str, column: Option<&str>| {
        let options = options(|o| o.radius_column = column.map(String::from));
        assert_has(
            &Sites::parse("f", text.as_bytes(), &options).unwrap_err().to_string(),
            "unknown unit",
        );
    };
    for header in ["range_furlongs", "Range (smoots)", "radius_deg"] {
        refused(&format!("lat,lon,{header}\n1,2,3\n"), None);
        refused(&format!("lat,lon,{header}\n1,2,3\n"), Some("3"));
    }
    refused("x (smoots),y (smoots),range_m\n1,2,3\n", None);
    let named = read_with("lat,lon,range_smoots\n1,2,3\n", |o| o.radius_column = Some("3".into()));
    assert_has(&notices(&named), "\"smoots\" is an unknown unit");
    assert_has(
        &notices(&read("lat,lon,range,unit\n1,2,3,smoot\n")),
        "\"smoot\" is an unknown unit",
    );
    refused("x_in,y_in,range_m\n1,2,3\n", None);
    refused("x_px,y_px,range\n1,2,3 m\n", None);
    refused("lat,lon,range\n,,inches\n1,2,3\n", None);
    assert_eq!(rows(&read("x_px,y_px,range_px\n1,2,3\n")), "1 2 3");
}

#[test]
fn the_last_cell_may_hold_spaces() {
    let text = "x y r name\n1 2 3 Big  Hill Top\n4 5 6 Dune\n7 8 9 5 Mill Lane\n";
    assert_eq!(ids(&read(text)), ["Big Hill Top", "Dune", "5 Mill Lane"]);
    assert_has(
        &refusal("id x y r note\na 1 2 3 roof\nb 1 2 3 roof\nMast 2 1 2 3 roof\n"),
        "line 4: the row has 6 cells",
    );
    let bare = "I\n810 Version 2, made up\n\n2 47.1 8.2 300 AL BIG, OLD HILL\n2 47.2 8.3 310 BI BIRCH\n99\n";
    let sites = read_with(bare, |o| {
        [o.lat, o.lon, o.radius_column, o.id] = ["2", "3", "4", "5"].map(|n| Some(n.into()));
    });
    assert_eq!(
        (rows(&sites), ids(&sites).concat()),
        ("8.2 47.1 300, 8.3 47.2 310".into(), "ALBI".into())
    );
}

#[test]
fn a_header_is_found_below_many_comments_or_the_limit_is_named() {
    assert_clean(format!("{}{CLEAN}", "# remark\n".repeat(250)));
    assert_has(&refusal(format!("{}{CLEAN}", "remark\n".repeat(250))), "first 200 lines");
}

#[test]
fn query_files_take_the_same_layouts() {
    let mut sites = read("id,lon,lat,r\n#1,1,1,1\n#2,1,1,1\nSource,1,1,1\nTarget,1,1,1\n");
    for text in [
        "address,location\nElm,\"47.11, -8.2\"\n",
        "Широта;Долгота\n47,11;-8,2\n",
        "X,Y\n-8.2,47.11\n",
    ] {
        let places = sites.read_places(file(text), &ReadOptions::default()).unwrap();
        assert_eq!(places.points[0].coordinates(), [-8.2, 47.11, 0.0]);
    }
    let pairs =
        sites.read_pairs(file("#1,#2,9\nSource,Target,9\n#2,#1,9\n"), &ReadOptions::default());
    assert_eq!(Vec::from_iter(pairs.unwrap().rows.iter().map(|row| row.0.get())), [0, 2, 1]);
    let in_km =
        read("x,y,r\n0,0,5\n").read_places(file("x_km,y_km\n3,0\n"), &ReadOptions::default());
    assert_has(&in_km.unwrap_err().to_string(), "--position-unit");
}
