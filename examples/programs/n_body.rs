//! Gravity by the Barnes-Hut method: a far group of bodies pulls as one. The groups are a tree of `own` nodes,
//! whose branches are written in parallel. Then all the bodies read it at once, and each moves itself.

use capy_runtime::capy;

fn main() {
    capy! {
        case class Vec(x: Double, y: Double):
            def plus(other: Vec): Vec = Vec(x + other.x, y + other.y)
            def minus(other: Vec): Vec = Vec(x - other.x, y - other.y)
            def times(factor: Double): Vec = Vec(x * factor, y * factor)
            def length: Double = math.sqrt(x * x + y * y)

        class Body(start: Vec, speed: Vec):
            var position = start
            var velocity = speed

        // All bodies weigh the same, so a group's mass is its count.
        class Group(points: List[Vec]):
            val mass: Double = points.size
            val centre: Vec = points.foldLeft(Vec(0, 0))(_.plus(_)).times(1.0 / points.size)
            private var radius = 0.0
            private var low: Option[own Group] = None
            private var high: Option[own Group] = None

            // Halves the group, across and along in turn, down to single bodies.
            update def divide(across: Bool): Unit =
                if points.size > 1 then
                    radius = points.map(_.minus(centre).length).max
                    val sorted = points.sortBy(point => if across then point.x else point.y)
                    low = Some(Group(sorted.take(points.size / 2)))
                    high = Some(Group(sorted.drop(points.size / 2)))
                    par(low.foreach(_.divide(!across)), high.foreach(_.divide(!across)))

            def pull(on: Vec): Vec =
                val towards = centre.minus(on)
                (low, high) match
                    case (Some(a), Some(b)) if radius > 0.3 * towards.length => a.pull(on).plus(b.pull(on))
                    case _ =>
                        // The added 1 softens close encounters.
                        val distance = math.sqrt(towards.length * towards.length + 1)
                        towards.times(mass / (distance * distance * distance))

        def advance(bodies: Array[own Body]^, time: Double): Unit =
            val all = Group(bodies.map(_.position).toList)
            all.divide(true)
            bodies.parEach: (_, body) =>
                body.velocity = body.velocity.plus(all.pull(body.position).times(time))
                body.position = body.position.plus(body.velocity.times(time))

        // A square of bodies that turns too slowly to hold itself up.
        val side = 12
        val bodies = Array.tabulate(side * side): i =>
            val place = Vec(i % side - 5.5, i / side - 5.5)
            Body(place, Vec(-place.y, place.x).times(0.3))

        for round <- 0 to 20 do
            if round % 5 == 0 then
                val spread = parReduce(0, bodies.size)(0.0)(i => bodies(i).position.length)(_ + _) / bodies.size
                println(f "round $round%2d: ${bodies.size} bodies, on average $spread%.3f from the middle")
            advance(bodies, 0.05)
    };
}
