//! The SVG form.

use super::browser::Browser;
use super::*;

fn number(element: &str, attribute: &str) -> f64 {
    between(element, &format!(" {attribute}=\""), "\"").parse().unwrap()
}

/// Where the site with this tooltip is drawn.
fn dot(svg: &str, title: &str) -> [f64; 2] {
    let line = svg.lines().find(|line| line.contains(&format!("><title>{title}</title>")));
    ["cx", "cy"].map(|attribute| number(line.expect(title), attribute))
}

/// The count beside a label of the legend.
fn legend<'a>(svg: &'a str, label: &str) -> &'a str {
    between(svg, &format!(">{label}</text>"), "</text>").split_once('>').unwrap().1
}

#[test]
fn the_legend_counts_components_and_hops() {
    let network = Network::new("id,x,y,radius\nhut,6,8,1\nmast,0,0,5\nbarn,3,4,5\nisle,90,90,2\n");
    let svg = network.map("map.svg", &["--title", "Farm"]);
    assert!(svg.contains("<title>Farm: 4 sites in 3 components</title>"));
    assert_eq!(
        ["Component 0", "Only listens", "No links"].map(|label| legend(&svg, label)),
        ["2", "1", "1"]
    );
    let svg = network.map("map.svg", &["--from", "barn"]);
    assert!(svg.contains("From barn: 3 of 4 sites reached"));
    assert_eq!(["Start", "1 hop", "Not reached"].map(|label| legend(&svg, label)), ["1", "2", "1"]);
    assert_eq!(
        (legend(&svg, "Cannot answer"), svg.matches(r#"<path class="one-way link"#).count()),
        ("1", 1)
    );
}

#[test]
fn many_hops_go_into_bands() {
    let chain: String = (0..21).map(|x| format!("{x},1\n")).collect();
    let svg = Network::new(&format!("x,radius\n{chain}")).map("map.svg", &["--from", "0"]);
    assert_eq!(["1–3 hops", "19–20 hops"].map(|label| legend(&svg, label)), ["3", "2"]);
}

#[test]
fn the_scale_bar_measures_the_map_across_the_180th_meridian() {
    for options in [&[][..], &["--project"]] {
        let svg = Network::new(ISLANDS).map("map.svg", options);
        let [west, east, south] =
            ["&lt;/script&gt;", "&lt;!--&lt;script&gt;", "@@scene@@"].map(|id| dot(&svg, id));
        assert!(west[0] < south[0] && south[0] < east[0] && south[1] > east[1]);
        let bar = between(&svg, r#"<path class="bar""#, " km</text>");
        let pixels: f64 = between(bar, "v6h", "v-6").parse().unwrap();
        let length: f64 = bar.rsplit_once('>').unwrap().1.parse().unwrap();
        // Two degrees of longitude at 17°S.
        assert!(((east[0] - west[0]) / pixels * length - 212.7).abs() < 0.5);
    }
}

#[test]
fn every_site_is_in_the_frame_whatever_the_numbers() {
    let files = [
        "id,x,y,radius\n",
        "id,lon,lat,radius\n",
        "id,x,radius\na,0,0\n",
        "id,x,y,radius\na,1e50,-1e50,1e-40\n",
        "id,x,y,radius\na,1e-40,0,1e50\nb,0,0,0\n",
        "id,x,y,z,radius\na,0,0,0,1\nb,0,0,9,0\n",
        "id,lon,lat,radius\na,0,90,0\nb,50,90,0\n",
        "id,lon,lat,radius\na,0,-89,300000\nb,180,-89,0\nc,90,-88,0\n",
        "id,lon,lat,radius\na,0,0,1e9\nb,180,0,20015000\n",
        WORLD,
    ];
    for file in files {
        let ids: Vec<&str> = file.lines().skip(1).map(|line| between(line, "", ",")).collect();
        let options = ids.first().map_or(Vec::new(), |root| vec!["--from", root]);
        let svg = Network::new(file).map("map.svg", &options);
        assert!(!svg.contains("NaN") && !svg.contains("inf") && svg.len() < 200_000, "{file}");
        let frame = between(&svg, r#"<clipPath id="frame">"#, "/>");
        for [x, y] in ids.iter().map(|id| dot(&svg, id)) {
            assert!((0.0..number(frame, "width")).contains(&x), "{file}");
            assert!((0.0..number(frame, "height")).contains(&y), "{file}");
        }
    }
}

#[test]
fn odd_ids_leave_the_xml_well_formed() {
    let Some(browser) = Browser::find() else { return };
    let network = Network::new(ISLANDS);
    network.map("map.svg", &["--from", "A & B", "--title", "<&>"]);
    let document = browser.load(&network.0.path().join("map.svg"));
    assert!(document.contains("<title>A &amp; B</title>") && !document.contains("parsererror"));
}

#[test]
fn the_picture_follows_the_link_model() {
    let network = Network::new(
        "id,x,y,radius,role\nmast,0,0,9,relay\nbarn,3,4,5,client\nhut,6,8,5,relay\nwell,0,-8,1,relay\n",
    );
    fs::write(network.0.path().join("links.csv"), "from,to\nwell,hut\nhut,barn\nbarn,hut\n")
        .unwrap();
    let drawn = |svg: &str| {
        let ranges = between(svg, r#"<g id="ranges">"#, "</g>").matches("<circle").count();
        [ranges, svg.matches(r#""two-way""#).count(), svg.matches(r#""one-way""#).count()]
    };
    let cases: [(&[&str], _, &str, &str); 4] = [
        (&[], [4, 2, 1], "4 sites in 2 components<", "From hut: 4 of"),
        (&["--two-way"], [4, 2, 0], "over two-way links only", "From hut: 3 of"),
        (&["--no-relay", "role=client"], [3, 2, 1], "3 relays in 3 components", "From hut: 2 of"),
        (&["--links", "links.csv"], [0, 1, 1], "over listed links", "From hut: 2 of"),
    ];
    for (model, counts, description, reach) in cases {
        let svg = network.map("map.svg", model);
        assert!(svg.contains(description) && drawn(&svg) == counts, "{model:?}: {:?}", drawn(&svg));
        let svg = network.map("map.svg", &[model, &["--from", "hut"]].concat());
        assert!(svg.contains(reach), "{model:?}");
    }
    let svg = network.map("map.svg", &["--two-way", "--from", "hut", "--from", "well"]);
    assert!(svg.contains("From 2 sites: 4 of 4") && legend(&svg, "Start") == "2");
}

#[test]
fn over_terrain_the_picture_has_hills_and_coverage_or_does_without_if_an_index_lacks_them() {
    let network = Network::new(&fixture("town-radios.csv"));
    let svg = network.map("map.svg", &HILLS);
    for class in ["hills", "area"] {
        let image = between(&svg, &format!(r#"<image class="{class}""#), "/>");
        assert!(image.len() > 5000, "the image of the {class} is all but blank");
    }
    assert!(svg.contains("Ground, ") && svg.contains("stroke:#e08a00"));
    network.run("build", &[&HILLS[2..], &["-o", "town.tgi"]].concat());
    fs::rename(network.0.path().join("town.tgi"), network.0.path().join("sites.csv")).unwrap();
    assert!(!network.map("map.svg", &[]).contains("<image"));
    assert!(
        network.map("map.html", &[]).contains("needs the terrain, which an index does not hold")
    );
}
