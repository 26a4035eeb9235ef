//! Which column gives the ids, names in their place, and the two ends of links.

use super::*;

const MESH: &str = "id,user.longName,operator_name,x,r\n!a,Ås,Ann,0,1\n!b,Barn,Bo,1,1\n!c,Barn,Cy,2,1\n!d,!a,Di,3,1\n!e,7,Ed,4,1\n";

/// The links and the notices.
fn linked(
    sites: &str,
    links: &str,
    set: impl FnOnce(&mut ReadOptions),
) -> Result<(String, String), String> {
    let (links, mut options) = (file(links), options(set));
    options.links = Some(links.path().into());
    let sites = Sites::parse("f", sites.as_bytes(), &options).map_err(|why| why.to_string())?;
    let edges =
        sites.model().listed_links().unwrap().edges().map(|(from, to)| format!("{from}{to}"));
    Ok((Vec::from_iter(edges).join(" "), notices(&sites)))
}

#[test]
fn ids_that_tg_chose_give_way_if_they_repeat() {
    let text = "ID,station,x,r\n7,north,0,1\n7,south,1,1\n7,east,2,1\n";
    for skip in [false, true] {
        let sites = read_with(text, |o| (o.skip_bad_rows, o.keep) = (skip, vec!["all".into()]));
        assert_eq!(
            (ids(&sites).concat(), &*kept(&sites)[0]),
            ("northsoutheast".into(), "7|north|0|1")
        );
        assert_has(
            &notices(&sites),
            "\"ID\" has repeated or empty values, so the ids are from column \"station\"",
        );
        assert_eq!(
            ids(&read_with(text.replace("station", "side"), |o| o.skip_bad_rows = skip)),
            ["0", "1", "2"]
        );
    }
    assert_has(&linked("id\n1\n2\n2\n", "from,to\n1,2\n", |_| ()).unwrap_err(), "already the id");
    assert_quiet(&read("name,x,r\na,0,1\n"));
}

#[test]
fn a_unique_name_serves_where_it_is_no_id() {
    let mut saved = Vec::new();
    tg_io::Index::write(&mut saved, &read(MESH), None).unwrap();
    // A large file is read again for its names.
    let large = file(format!("{MESH}{}", "\n".repeat(1 << 20)));
    for sites in [read(MESH), read(&saved), Sites::read(&large, &ReadOptions::default()).unwrap()] {
        let find = |name: &str| sites.find(name).map(SiteId::get).map_err(|why| why.to_string());
        assert_eq!([find("A\u{30a}s"), find("!a")], [Ok(0), Ok(0)]);
        assert_has(
            &find("Barn").unwrap_err(),
            "the name of 2 sites; give an id, such as \"!b\" or \"!c\"",
        );
        assert!(find("Ann").is_err() && find("7").is_err());
        let pairs = sites.read_pairs(file("from,to\n!b,Ås\n"), &ReadOptions::default()).unwrap();
        assert_eq!(pairs.rows, [(1.into(), 0.into())]);
    }
    let fewer = read_with(MESH, |o| o.without = vec!["Ås".into(), "!b".into()]);
    assert_eq!(fewer.find("Barn").unwrap(), 0.into());
    assert_has(&fewer.find("Ås").unwrap_err().to_string(), "left out");
    saved.clear();
    tg_io::Index::write(&mut saved, &fewer, None).unwrap();
    assert!(!saved.windows(3).any(|bytes| bytes == "Ås".as_bytes()));
}

#[test]
fn the_ends_of_links_are_found_by_their_values() {
    let sites = "id,name\np,Pine\nq,Quay\nr,Rock\n";
    for links in [
        "km;near;far\n1;p;q\n2;q;r\n",
        "All links in May\nsep=;\nnear;far\np;q\nq;r\n",
        "source,A name,A,B\nsurvey,Pine,p,q\nsurvey,Quay,q,r\n",
        "source,neighbour\nPine,Quay\nQuay,Rock\n",
        "7,p,q\n8,q,r\n",
        r#"{"nodes":[{"id":"p","name":"Pine"},{"id":"q"},{"id":"r"}],"edges":[{"a":"p","b":"q"},{"a":"q","b":"r"}]}"#,
        r#"[["p","q"],["q","r"]]"#,
    ] {
        let (found, said) = linked(sites, links, |_| ()).unwrap();
        assert_eq!(found, "01 12", "{links}");
        assert_has(&said, "were taken as from and to");
    }
    let three = "a,via,b\np,q,r\n";
    assert_has(&linked(sites, three, |_| ()).unwrap_err(), "--from-column a --to-column via");
    let told = linked(sites, three, |o| {
        (o.from_column, o.to_column) = (Some("b".into()), Some("1".into()))
    });
    assert_eq!(told, Ok(("20".into(), String::new())));
    assert_has(&linked(sites, "7,p,x\n8,q,r\n9,r,p\n", |_| ()).unwrap_err(), "line 1");
}

#[test]
fn links_may_go_both_ways() {
    let sites = "id\np\nq\nr\n";
    let stated = |directed: &str| {
        let links = format!(
            r#"{{"graph":{{{directed}"edges":[{{"source":"p","target":"q"}},{{"source":"q","target":"r"}}]}}}}"#
        );
        linked(sites, &links, |_| ()).unwrap()
    };
    assert_eq!(stated(r#""directed":false,"#), ("01 10 12 21".into(), String::new()));
    assert_eq!(stated(r#""directed":true,"#), ("01 12".into(), String::new()));
    assert_has(&stated("").1, "--undirected");
    assert_eq!(linked(sites, "from,to\np,q\nq,p\nq,r\n", |_| ()).unwrap().1, "");
    let all = String::from_iter((0..40).map(|site| format!("s{site}\n")));
    let chain = String::from_iter((1..40).map(|site| format!("s{},s{site}\n", site - 1)));
    assert_has(
        &linked(&format!("id\n{all}"), &format!("from,to\n{chain}s1,s0\n"), |_| ()).unwrap().1,
        "hardly a link",
    );
}

#[test]
fn a_node_may_have_further_addresses() {
    let nodes = r#"[{"id":"a","local_addresses":["a.1","a.2"]},{"id":"b"}]"#;
    assert_eq!(linked(nodes, "source,target\nb,a.2\n", |_| ()).unwrap().0, "10");
}
