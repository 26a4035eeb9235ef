//! JSON as programs and services give it.

use super::*;

const A: &str = r#""name":"Café","lon":11.5365,"lat":48.1,"range":2500"#;
const B: &str = r#""name":"007","lon":-0.25,"lat":-33.125,"range":1200.5"#;

/// `template` with the members of the two clean sites for `@a` and `@b`.
pub fn filled(template: &str) -> String {
    template.replace("@a", A).replace("@b", B)
}

#[test]
fn the_list_is_found_wherever_it_is() {
    for template in [
        r#"{"count":2,"data":{"result":{"nodes":[{@a},{@b}]}}}"#,
        r#"{"links":[{"source":1,"target":2},{},{}],"nodes":[{@a},{@b}]}"#,
        r#"{"lat":1,"lon":2,"range":3,"id":"query","results":[{@a},{@b}]}"#,
        r#"{"updated":"today","Café":{@a},"007":{@b}}"#,
        r#"{"0":{@a},"1":{@b}}"#,
        r#"{"elements":[{"type":"node",@a},{"type":"way","name":"007","range":1200.5,"center":{"lon":-0.25,"lat":-33.125},"nodes":[1,2]}]}"#,
        r#"[{"region":"north","masts":[{@a}]},{"region":"south","masts":[{@b}]}]"#,
        r#"[{@a,"near":[{"id":1,"lat":1,"lon":1,"range":1}]},{@b,"near":[]}]"#,
        r#"[{@a,"type":"Point","features":["x"],"properties":{"lat":3}},{@b,"geometry":null}]"#,
        "\u{1e}{@a}\n\u{1e}{@b}\n",
        "Owner: me\nNodes in mesh: {\"Café\":{@a},\"007\":{@b}}\n\nPreferences: {",
        r#"{"name":{"0":"Café","1":"007"},"lon":{"0":11.5365,"1":-0.25},"lat":{"0":48.1,"1":-33.125},"r":{"0":2500,"1":1200.5}}"#,
        r#"{"name":["Café","007"],"lon":[11.5365,-0.25],"lat":[48.1,-33.125],"r":[2500,1200.5]}"#,
        r#"{"columns":["id","lon","lat","r"],"data":[["Café",11.5365,48.1,2500],["007",-0.25,-33.125,1200.5]]}"#,
        r#"[["id","lon","lat","r"],["Café",11.5365,48.1,2500],["007",-0.25,-33.125,1200.5]]"#,
    ] {
        assert_clean(filled(template));
        assert!(!notices(&read(filled(template))).contains("--sheet"), "{template}");
    }
    assert_clean(format!(r#"{{"ok":true,"body":{CLEAN_GEOJSON}}}"#));
    assert_eq!(ids(&read(filled(r#"{@a,"ports":[{"n":1},{"n":2}]}"#))), ["Café"]);
    assert_eq!(ids(&read(filled(r#"{"roof":{@a}}"#))), ["roof"]);
}

#[test]
fn of_several_lists_the_longest_is_read_and_the_others_can_be_chosen() {
    let text = filled(r#"{"gateways":[{@b}],"all":{"nodes":[{@a},{@b}]}}"#);
    assert_clean(&text);
    assert_has(&notices(&read(&text)), "list \"all.nodes\": other lists were not read");
    assert_eq!(ids(&read_with(&text, |o| o.sheet = Some("gateways".into()))), ["007"]);
}

#[test]
fn nested_objects_become_dotted_columns() {
    let text = r#"{"gateways":[{"ids":{"eui":"007"},"antennas":[{"location":{"latitude":48.1,"longitude":11.5}},{}],"r":5}]}"#;
    let sites = read_with(text, |o| o.id = Some("ids.eui".into()));
    assert_eq!(contents(&sites), contents(&read("id,lon,lat,r\n007,11.5,48.1,5\n")));

    let row = |at: usize| format!(r#"{{"heard":{{"n{at}":1}},"at":{{"x":{at}}},"r":1}}"#);
    let sites = read_with(String::from_iter((0..600).map(row)), |o| o.x = Some("at.x".into()));
    assert_eq!(sites.coordinates(SiteId::new(599)), Some([599.0, 0.0, 0.0]));
    assert_has(&notices(&sites), "101 rare nested names, past the limit of 500");
}

#[test]
fn a_features_own_id_wins_unless_it_only_counts() {
    let with = |id: &str| {
        let geometry = r#"{"type":"Point","coordinates":[1,2]}"#;
        ids(&read(format!(
            r#"{{"type":"Feature","id":"{id}","properties":{{"ID":7,"r":1}},"geometry":{geometry}}}"#
        )))
    };
    assert_eq!([with("A"), with("0"), with("masts.1")], [["A"], ["7"], ["7"]]);
}

#[test]
fn esris_json_is_read_with_its_reference_system() {
    let with = |code: u32| {
        format!(
            r#"{{"spatialReference":{{"wkid":{code}}},"fields":[{{"name":"r"}}],"features":[
            {{"attributes":{{"name":"Café","r":2500}},"geometry":{{"x":11.5365,"y":48.1}}}},
            {{"attributes":{{"name":"007","r":1200.5}},"geometry":{{"x":-0.25,"y":-33.125}}}}]}}"#
        )
    };
    assert_clean(with(4326));
    assert_has(&notices(&read(with(102_100))), "\"EPSG:3857\", is that of a map");
}
