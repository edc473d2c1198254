//! What a front end in another language needs. The Python package's tests cover the rest.

use aib_model::files::Model;
use aib_model::{Builder, bilevel};

#[test]
fn a_game_of_any_kind_is_built_again_as_it_was() {
    let layered = bilevel! {
        leader { var guard: binary; cost 2 * guard + 1; }
        follower { var raid: binary; open: raid <= 1 - guard; }
        recourse { var sell: 0..=4; maximize 3 * sell * (1 - raid) + guard; stock: sell <= 3; }
    };
    let priced = bilevel! {
        leader { var bid: 0..=5; var price: dual of need; maximize price * sold; }
        follower { var sold: 0..=4; minimize bid * sold; need: sold >= 2; }
    };
    for game in [layered.unwrap().model, priced.unwrap().model] {
        let bytes = Builder::editing(Model::Game(game.clone())).to_bytes();
        let again = Builder::from_bytes(&bytes).unwrap().build().unwrap();
        assert_eq!(again.to_string(), game.to_string());
        assert!((0..bytes.len()).all(|end| Builder::from_bytes(&bytes[..end]).is_err()));
    }
}
