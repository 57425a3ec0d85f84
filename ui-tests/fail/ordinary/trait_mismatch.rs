// An implementation cannot add `update`.

fn main() {
    capy_runtime::capy! {
        trait Gauge:
            def level: Int
        class Leaky extends Gauge:
            var litres: Int = 9
            update def level: Int = { litres -= 1; litres }
    };
}
