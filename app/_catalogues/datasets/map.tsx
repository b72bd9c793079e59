import { geoContains, geoEquirectangular, geoPath } from "d3-geo";
import { feature } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";
import fine from "world-atlas/countries-50m.json";
import coarse from "world-atlas/countries-110m.json";
import { remembered } from "#base/collections";
import { count } from "#base/text";
import type { Summary } from "#catalogues/datasets/records/summary";

const [WIDTH, HEIGHT] = [720, 400];
/** So that even a single place is shown with a coast or a border near it. */
const NARROWEST_DEGREES = 5;
const COARSE_FROM_DEGREES = 40;

const countriesOf = remembered((atlas: object) => {
  const topology = atlas as Topology<{ countries: GeometryCollection<{ name: string }> }>;
  return feature(topology, topology.objects.countries);
});

function frameAround(places: Summary["places"]) {
  const range = (axis: "latitude" | "longitude") => {
    const values = places.map((place) => place[axis]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    return { middle: (least + most) / 2, span: Math.max(NARROWEST_DEGREES, (most - least) * 1.25) };
  };
  const [north, east] = [range("latitude"), range("longitude")];
  // Degrees of longitude are shorter away from the equator.
  const squeeze = east.span > 90 ? 1 : Math.max(0.3, Math.cos((north.middle * Math.PI) / 180));
  const perDegree = Math.min(WIDTH / (east.span * squeeze), HEIGHT / north.span);
  const width = WIDTH / squeeze;
  const projection = geoEquirectangular()
    .center([east.middle, north.middle])
    .scale((perDegree * 180) / Math.PI)
    .translate([width / 2, HEIGHT / 2])
    .clipExtent([
      [-2, -2],
      [width + 2, HEIGHT + 2],
    ]);
  return {
    projection,
    squeeze,
    atlas: Math.max(east.span, north.span) > COARSE_FROM_DEGREES ? coarse : fine,
  };
}

/** Drawn on the server from Natural Earth's borders, so that it asks no other host for tiles. */
export function PlaceMap({ places }: Pick<Summary, "places">) {
  const { projection, squeeze, atlas } = frameAround(places);
  const countries = countriesOf(atlas);
  const [busiest = { latitude: 0, longitude: 0, count: 1 }] = places;
  const country = countries.features.find((one) =>
    geoContains(one, [busiest.longitude, busiest.latitude]),
  )?.properties.name;
  const label = `A map of ${count(places.length, "place")}. The one with most individuals is at ${busiest.latitude}, ${busiest.longitude}${country ? `, in ${country}` : ""}.`;
  return (
    <figure className="space-y-2">
      <svg
        role="img"
        aria-label={label}
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        className="w-full rounded-lg bg-info-wash"
      >
        <path
          d={geoPath(projection).digits(1)(countries) ?? ""}
          transform={`scale(${squeeze} 1)`}
          className="fill-sunken stroke-edge"
          strokeWidth={0.6}
        />
        {places.map(({ latitude, longitude, count: amount }) => {
          const [x = 0, y = 0] = projection([longitude, latitude]) ?? [];
          const radius = 2.5 + 4.5 * Math.sqrt(amount / busiest.count);
          return (
            <circle
              key={`${latitude} ${longitude}`}
              cx={(x * squeeze).toFixed(1)}
              cy={y.toFixed(1)}
              r={radius.toFixed(1)}
              className="fill-accent/60"
            />
          );
        })}
      </svg>
      <figcaption className="text-sm text-muted">{label.replace("A map of ", "")}</figcaption>
    </figure>
  );
}
