"""A conference programme: from pandas tables to a slot and a room for each talk."""

import numpy as np
import pandas as pd

import hyflex


class Conference(hyflex.Model):
    def __init__(self, talks, rooms, slots):
        self.talks, self.rooms, self.slots = talks.index, rooms.index, slots
        self.audience, self.seats = talks["audience"], rooms["seats"]
        self.speaker, self.speakers = talks["speaker"].factorize()
        self.track, self.tracks = talks["track"].factorize()
        self.slot = hyflex.Choices(self.talks, among=self.slots)
        self.room = hyflex.Choices(self.talks, among=self.rooms)

    @hyflex.total(over="talks", groups=("slots", "rooms"))
    def booked(self, plan, talk):
        return plan.slot[talk], plan.room[talk], 1

    @hyflex.total(over="talks", groups=("slots", "speakers"))
    def speaking(self, plan, talk):
        return plan.slot[talk], self.speaker[talk], 1

    @hyflex.total(over="talks", groups=("slots", "tracks"))
    def on_offer(self, plan, talk):
        return plan.slot[talk], self.track[talk], 1

    @hyflex.hard(over=("slots", "rooms"))
    def double_booking(self, plan, slot, room):
        return max(0, plan.booked[slot, room] - 1)

    @hyflex.hard(over=("slots", "speakers"))
    def speaker_clash(self, plan, slot, speaker):
        return max(0, plan.speaking[slot, speaker] - 1)

    @hyflex.minimise(over=("slots", "tracks"), weight=20)
    def track_clash(self, plan, slot, track):
        return max(0, plan.on_offer[slot, track] - 1)

    @hyflex.maximise(over="talks")
    def seated(self, plan, talk):
        return min(self.audience[talk], self.seats[plan.room[talk]])


def made_up_talks():
    random = np.random.default_rng(1)
    columns = {
        "speaker": [f"speaker {number}" for number in random.integers(1, 13, 22)],
        "track": random.choice(["routing", "rosters", "packing", "theory"], 22),
        "audience": random.integers(20, 250, 22),
    }
    return pd.DataFrame(columns, pd.Index([f"talk {number + 1}" for number in range(22)]))


if __name__ == "__main__":
    rooms = pd.DataFrame({"seats": [240, 150, 90, 60]}, ["Hall", "Gallery", "Library", "Studio"])
    model = Conference(
        made_up_talks(), rooms, ["09:00", "10:00", "11:00", "13:00", "14:00", "15:00"]
    )
    model.slot.pin("talk 1", "09:00")  # The opening talk.
    model.room.pin("talk 1", "Hall")

    answer = hyflex.solve(model, seconds=1).solution
    programme = answer.to_frame("slot").join(answer.to_frame("room")).reset_index(names="talk")
    print(programme.pivot(index="slot", columns="room", values="talk").fillna(""))
    print("feasible:", model.is_feasible(answer), model.objectives(answer))
