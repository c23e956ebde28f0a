import { db } from "ponder:api";
import { vote } from "ponder:schema";
import { Hono } from "hono";

export default new Hono().get("/votes", async (context) => context.text(`${await db.$count(vote)}`));
