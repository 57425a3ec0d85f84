//! A railway whose stations point at each other in cycles. Once frozen, it is searched from every station at once.

use capy_runtime::capy;

fn main() {
    capy! {
        class Railway:
            class Station(val name: String):
                val tracks = Buffer[(Station, Int)]()

            val stations = Buffer[Station]()

            update def station(name: String): Station = stations.find(_.name == name) match
                case Some(known) => known
                case None =>
                    val made = Station(name)
                    stations += made
                    made

            update def connect(from: String, to: String, minutes: Int): Unit =
                val (a, b) = (station(from), station(to))
                a.tracks += (b, minutes)
                b.tracks += (a, minutes)

        // The shortest time to each station. A search keeps its marks to itself, so it only reads the railway.
        def times(railway: Railway, start: railway.Station): List[(String, Int)] =
            val best = Map((start, 0))
            val pending = Queue(start)
            while pending.nonEmpty do
                val here = pending.dequeue()
                for (next, minutes) <- here.tracks if best(here) + minutes < best.getOrElse(next, Int.MaxValue) do
                    best(next) = best(here) + minutes
                    pending.enqueue(next)
            for (station, minutes) <- best yield (station.name, minutes)

        val plan = Railway()
        plan.connect("Alder", "Birch", 7)
        plan.connect("Birch", "Cedar", 10)
        plan.connect("Cedar", "Alder", 20)
        plan.connect("Cedar", "Elm", 4)
        plan.connect("Elm", "Fir", 6)
        plan.connect("Fir", "Birch", 25)

        // Nobody can write it again, so any thread may hold it, even one that could outlive this block.
        val railway = freeze(plan)
        val tables = railway.stations.parMap(start => times(railway, start))
        for (start, table) <- railway.stations.zip(tables) do
            val (name, minutes) = table.maxBy(_._2)
            println(s "from ${start.name}, the longest trip is to $name: $minutes minutes")

        spawn(() => println(s "${railway.stations.map(_.tracks.size).sum / 2} tracks in all")).join()
    };
}
