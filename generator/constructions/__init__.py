"""The mathematics from which kinds build their tasks, where no search is needed."""
