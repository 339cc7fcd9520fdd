-- Walks the table as it is now: it meets the entries that are added, and not those that are removed.
class HASH_TABLE_ITERATION_CURSOR [G, K]

inherit
	INDEXABLE_ITERATION_CURSOR [G] rename make as make_with_indexable redefine item, after, start, forth end
	TABLE_ITERATION_CURSOR [G, K]

create
	make

feature

	item: G
		do Result := if is_behind then old_items [target_index + 1] else table.sequence_value [target_index + 1] end end

	key: K
		do Result := if is_behind then old_keys [target_index + 1] else table.key_sequence_value [target_index + 1] end end

	after: BOOLEAN
		do Result := target_index < 0 or target_index >= (if is_behind then old_keys.count else table.count end) end

	start
		do
			first_index := if is_reversed then table.iteration_upper else 0 end
			last_index := if is_reversed then 0 else table.iteration_upper end
			Precursor
			catch_up
		end

	forth
		do
			if is_behind then
				if table.removal_tally > removal_tally + 1 then assume_one_removal end
					-- The entries behind the one that was removed have moved up.
				if table.last_removal < target_index or (table.last_removal = target_index and not is_reversed) then
					target_index := target_index - 1
				end
			end
			target_index := if is_reversed then target_index - step else target_index + step end
			catch_up
		end

feature {NONE}

	make (t: HASH_TABLE [G, K])
		do
			table := t
			make_with_indexable (t)
			catch_up
		end

	table: HASH_TABLE [G, K]

	removal_tally: INTEGER_32
	old_items: SEQUENCE_VALUE [G]
	old_keys: SEQUENCE_VALUE [K]
			-- The table, when the cursor last moved.

	is_behind: BOOLEAN
		do Result := table.removal_tally /= removal_tally end

	catch_up
		do
			table.expect_order_of_insertion
			removal_tally := table.removal_tally
			old_items := table.sequence_value
			old_keys := table.key_sequence_value
		end

	assume_one_removal
		external "assume" alias "`across` on a HASH_TABLE loses its place if one step removes several entries" end

end
