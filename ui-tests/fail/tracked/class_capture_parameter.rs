// A method call uses what the class's capture parameter stands for.

fn main() {
    capy_runtime::capy! {
        class Alarm[c^](val ring: () ->{c} Unit):
            def test(): Unit = ring()
        var rings = 0
        val alarm = Alarm[{rings}](() => rings += 1)
        par(alarm.test(), println(rings))
    };
}
