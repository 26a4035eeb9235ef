//! The operations on a whole link model.

use tg_geom::{Network, Site, SiteId};

use crate::{Digraph, Graph, LinkModel, ModelError};

fn listed(count: usize, links: &[(u32, u32)]) -> LinkModel {
    LinkModel::listed(&Digraph::from_edges(count, links).unwrap())
}

fn links(model: &LinkModel) -> Vec<(u32, u32)> {
    model.listed_links().unwrap().edges().collect()
}

#[test]
fn a_model_of_another_number_of_sites_is_refused() {
    let network = Network::new([0.0, 1.0].map(|x| Site::new([x], 1.0))).unwrap();
    let refusal = |model: LinkModel| Graph::new(&network, &model).err();
    for count in [0, 1, 2, 3] {
        let expected = (count != 2).then_some(ModelError { model: count, network: 2 });
        assert_eq!(refusal(listed(count, &[])), expected);
        for relays in [true, false] {
            assert_eq!(refusal(LinkModel::disks().with_relays(vec![relays; count])), expected);
        }
    }
    assert!(LinkModel::disks().with_relays([true; 2]).is_plain());
}

#[test]
fn a_subset_keeps_the_links_and_rules_of_its_sites() {
    let model = listed(4, &[(0, 1), (1, 0), (1, 3), (3, 1), (1, 2), (2, 1), (3, 0)]);
    let model = model.with_two_way().with_relays([false, true, true, true]);
    let subset = model.subset(&[3, 1, 0].map(SiteId::new));
    assert_eq!(links(&subset), [(0, 1), (1, 0), (1, 2), (2, 1)]);
    assert_eq!(subset.relay_flags().unwrap(), [true, true, false]);
    assert!(subset.is_two_way());

    let of_relays = model.subset(&[1, 2, 3].map(SiteId::new));
    assert_eq!(of_relays.to_string(), "two-way listed links");
    assert_eq!(of_relays.subset(&[SiteId::new(0)]).other_site_count(1), None);
}

#[test]
fn new_links_take_the_old_rules() {
    let new = listed(3, &[(0, 1), (1, 0), (1, 2)]);
    let old = LinkModel::disks().with_relays([true, false, true]);
    assert_eq!(links(&new.clone().with_rules_of(&old)), links(&new));
    let model = new.with_rules_of(&old.with_two_way());
    assert_eq!(links(&model), [(0, 1), (1, 0)]);
    assert_eq!(model.to_string(), "two-way listed links with sites that do not relay");
}
